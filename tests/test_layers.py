"""Imports run one way."""

import ast
import re

import pytest
from builders import ROOT

# Each layer may import those before it.
LAYERS = [
    "version",
    "verifier",
    "problem",
    "compiled",
    "supervise",
    "formats",
    "models",
    "heuristics",
    "validation",
    "report",
    "methods",
    "solving",
    "batch",
    "experiments",
    "api",
    "app",
    "cli",
    "__main__",
    "__init__",
]
CHECKER = ("checker", "route_check", "schedule")
PACKAGE = ROOT / "src" / "hvrpcr"


def imported_by(path):
    """Apart from the one by which a class shows itself in a notebook."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    excused = [line for node in nodes if getattr(node, "name", "") == "_repr_html_" for line in node.body]
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node not in excused]
    return {module.split(".")[1] for module in modules if module and module.startswith("hvrpcr.")}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_earlier_ones(layer):
    paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    used = set().union(*map(imported_by, paths)) - {layer}
    assert paths
    assert used <= set(LAYERS[: LAYERS.index(layer)])
    if layer in ("models", "heuristics", "validation", "formats"):
        assert used <= {"problem", "compiled"} | ({"verifier"} if layer == "formats" else set())


@pytest.mark.parametrize("part", CHECKER)
def test_the_checker_shares_nothing_with_the_solvers(part):
    source = (PACKAGE / "validation" / f"{part}.py").read_text(encoding="utf-8")
    allowed = {f"validation.{name}" for name in CHECKER}
    allowed |= {
        f"problem.{name}" for name in ("instance", "limits", "plan", "precision", "records", "result")
    }
    assert set(re.findall(r"from hvrpcr\.(\S+)", source)) <= allowed
