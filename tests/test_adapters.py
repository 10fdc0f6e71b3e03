"""The peers' adapters and the savings example, under the rules beyond the paper."""

import importlib
import math
from dataclasses import replace

import pytest
from brute_force import optimum
from builders import ROOT, ruled_instance, small

from hvrpcr import Customer, Instance, VehicleType, check


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "heuristics")

    def solver(name):
        if name != "savings":
            pytest.importorskip(name)
        return importlib.import_module(name if name == "savings" else f"{name}_adapter").solve

    return solver


def without_lower_limits(instance, **changes):
    types = [
        replace(k, min_load_rate=None, min_stops=None, min_count=0, **changes) for k in instance.vehicle_types
    ]
    return instance.replace(vehicle_types=types, min_load_rate=0, min_stops=None)


@pytest.mark.filterwarnings("ignore")
def test_pyvrp_finds_the_optimum_under_any_mix_of_the_rules_that_it_has(load, monkeypatch):
    solve, stop = load("pyvrp"), pytest.importorskip("pyvrp.stop")
    monkeypatch.setattr("pyvrp_adapter.MaxRuntime", lambda _: stop.MaxIterations(300))
    for seed in range(40):
        instance, reported = without_lower_limits(ruled_instance(seed, range(2, 5))), []
        if (best := optimum(instance)) < math.inf:
            result = check(instance, solve(instance, report=reported.append))
            assert (seed, result.status, result.cost) == (
                seed,
                "feasible",
                pytest.approx(best, rel=1e-3, abs=1e-3),
            )
            assert all(check(instance, plan).feasible for plan in reported)


@pytest.mark.filterwarnings("ignore")
def test_ortools_keeps_any_mix_of_the_rules(load, monkeypatch):
    solve, library = load("ortools"), pytest.importorskip("ortools.constraint_solver.pywrapcp")
    defaults = library.DefaultRoutingSearchParameters

    def brief():
        settings = defaults()
        settings.solution_limit = 20
        return settings

    monkeypatch.setattr(library, "DefaultRoutingSearchParameters", brief)
    optimal = []
    for seed in range(40):
        instance, reported = ruled_instance(seed, range(2, 5)), []
        if (best := optimum(instance)) < math.inf:
            result = check(instance, solve(instance, 0.3, reported.append))
            soft = {"unserved", "underload", "too_few_stops", "fleet_unused"}
            assert {violation.kind for violation in result.violations} <= soft, seed
            optimal.append(result.feasible and result.cost <= 1.001 * best and bool(reported))
    assert sum(optimal) > 0.7 * len(optimal)


def test_savings_keeps_the_rules_wherever_each_customer_can_be_served_alone(load):
    joined = 0
    for seed in range(80):
        instance = without_lower_limits(ruled_instance(seed), count=None)
        if all(optimum(instance.keeping([place])) < math.inf for place in range(len(instance.customers))):
            result = check(instance, load("savings")(instance))
            assert result.feasible, seed
            joined += len(instance.customers) - result.vehicles
    assert joined > 40


@pytest.mark.usefixtures("load")
def test_a_window_that_is_just_met_in_tenths_stays_within_reach():
    customer = Customer("1", 5, 18, 1, service_time=0.7, earliest=18.6, latest=18.6)
    instance = Instance(
        [customer], [VehicleType("van", 1)], Customer("0", 0, 0, latest=37.9), rounding="tenths"
    )
    whole = importlib.import_module("whole_numbers").in_whole_numbers(instance)
    travel = whole.types[0].travel
    assert (travel[0, 1], 2 * travel[0, 1] + whole.service[1]) == (whole.latest[1], whole.types[0].end_by)


def test_pyvrp_says_which_rules_it_lacks(load):
    with pytest.warns(UserWarning, match="cannot hold the minimum load and the least number of stops"):
        load("pyvrp")(small(min_load_rate=0.5, min_stops=2), 0.01)
