"""The search for a counterexample."""

from pathlib import Path

import pytest
from brute_force import optimum

from hvrpcr import check, read_instance


def test_a_counterexample_shows_the_sweep_breaking_the_minimum_load(cli):
    assert cli("counterexample", "sweep", "--min-load", 0.8, "-o", "found").status == 0
    instance = read_instance("found/instance.json")
    assert len(instance.customers) <= 4
    assert {violation.kind for violation in check(instance, "found/heuristic.json").violations} == {
        "underload"
    }
    assert check(instance, "found/optimum.json").cost == pytest.approx(optimum(instance))


def test_a_counterexample_for_the_gap(cli):
    heuristic, best = cli(
        "counterexample", "sweep", "--goal", "gap", "--tries", 12, "--customers", 5, "--json"
    ).json["results"]
    assert heuristic["gap"] > 0.05
    assert best["cost"] == pytest.approx(optimum(read_instance("counterexample/instance.json")))


def test_an_exact_method_has_no_counterexample(cli):
    status, out, _ = cli("counterexample", "exact", "--tries", 5, "--customers", 5)
    assert (status, "No counterexample" in out, Path("counterexample").exists()) == (0, True, False)


def test_a_plug_in_that_cannot_load_is_no_counterexample(cli):
    Path("my.py").write_text("def solve(instance:\n")
    status, _, err = cli("counterexample", "my.py:solve")
    assert (status, "SyntaxError" in err) == (2, True)
