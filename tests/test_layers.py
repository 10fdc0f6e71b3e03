"""Imports run one way."""

import ast

import pytest
from builders import ROOT

# Each layer may import those before it.
LAYERS = [
    "version",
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
    "cli",
    "__main__",
    "__init__",
]
PACKAGE = ROOT / "src" / "hvrpcr"


def imported_by(path):
    modules = [
        node.module
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
    ]
    return {module.split(".")[1] for module in modules if module.startswith("hvrpcr.")}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_earlier_ones(layer):
    paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    used = set().union(*map(imported_by, paths)) - {layer}
    assert paths
    assert used <= set(LAYERS[: LAYERS.index(layer)])
    if layer in ("models", "heuristics", "validation", "formats"):
        assert used <= {"problem", "compiled"}


def test_the_checker_shares_nothing_with_the_solvers():
    source = (PACKAGE / "validation" / "checker.py").read_text(encoding="utf-8")
    assert imported_by(PACKAGE / "validation" / "checker.py") == {"problem"}
    assert "arrays" not in source
