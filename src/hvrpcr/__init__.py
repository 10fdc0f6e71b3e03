"""Vehicle routing with a mixed fleet, load windows and a stop limit (Lee and Lee, 2005).

The names exported here are the public interface. Everything else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hvrpcr.version import __version__ as __version__

if TYPE_CHECKING:
    from hvrpcr.api.certificates import verify
    from hvrpcr.api.compare import compare, read_comparison, write_paper
    from hvrpcr.api.model import Model
    from hvrpcr.api.plans import check, solve
    from hvrpcr.formats.inspection import inspect
    from hvrpcr.formats.instances.reader import read_instance
    from hvrpcr.formats.plans.reader import read_plan
    from hvrpcr.formats.reading import Reading
    from hvrpcr.formats.writing import write_instance
    from hvrpcr.problem.errors import InputError
    from hvrpcr.problem.generator import generate
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.plan import Plan, Route
    from hvrpcr.problem.records import Customer, VehicleType
    from hvrpcr.problem.result import Result
    from hvrpcr.report.figures import plot_plans
    from hvrpcr.report.plots import plot_loads, plot_progress, plot_routes, plot_timeline
    from hvrpcr.validation.comparison import Comparison
    from hvrpcr.verifier.claim import Verification

__all__ = [
    "Comparison",
    "Customer",
    "InputError",
    "Instance",
    "Model",
    "Plan",
    "Reading",
    "Result",
    "Route",
    "VehicleType",
    "Verification",
    "check",
    "compare",
    "generate",
    "inspect",
    "plot_loads",
    "plot_plans",
    "plot_progress",
    "plot_routes",
    "plot_timeline",
    "read_comparison",
    "read_instance",
    "read_plan",
    "solve",
    "verify",
    "write_instance",
    "write_paper",
]

# Loaded on first use, so that `hvrpcr --help` imports no numerical library.
_HOMES = {
    "api.certificates": ("verify",),
    "api.compare": ("compare", "read_comparison", "write_paper"),
    "api.model": ("Model",),
    "api.plans": ("check", "solve"),
    "formats.inspection": ("inspect",),
    "formats.instances.reader": ("read_instance",),
    "formats.plans.reader": ("read_plan",),
    "formats.reading": ("Reading",),
    "formats.writing": ("write_instance",),
    "problem.errors": ("InputError",),
    "problem.generator": ("generate",),
    "problem.instance": ("Instance",),
    "problem.plan": ("Plan", "Route"),
    "problem.records": ("Customer", "VehicleType"),
    "problem.result": ("Result",),
    "report.figures": ("plot_plans",),
    "report.plots": ("plot_loads", "plot_progress", "plot_routes", "plot_timeline"),
    "validation.comparison": ("Comparison",),
    "verifier.claim": ("Verification",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"hvrpcr.{module}"), name)
        raise AttributeError(f"module 'hvrpcr' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
