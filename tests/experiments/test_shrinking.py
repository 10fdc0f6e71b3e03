"""Counterexamples under the rules beyond the paper."""

import random

import pytest
from builders import ruled_instance, small

from hvrpcr import Customer, Instance, VehicleType, check, read_instance, write_instance
from hvrpcr.experiments.drawn_rules import RULES, with_rules
from hvrpcr.experiments.shrinking import simpler


def test_a_step_keeps_the_times_between_the_places_that_stay():
    for instance in (each for each in map(ruled_instance, range(60)) if each.durations is not None):
        for smaller in (each for each in simpler(instance) if each.durations is not None):
            nodes = [instance.node_index[node.id] for node in smaller.nodes]
            assert smaller.durations.tolist() == instance.durations[nodes][:, nodes].tolist()


def test_steps_lead_from_any_mix_of_rules_to_none():
    for instance in map(ruled_instance, range(60)):
        while smaller := next(simpler(instance), None):
            assert smaller != instance
            instance = smaller
        assert (len(instance.nodes), instance.further_rules, instance.models_time) == (2, (), False)


def test_what_is_kept_is_in_every_step():
    instance = with_rules(small(max_duration=90), ["service", "open", "depots"], random.Random(0))
    for smaller in simpler(instance, kept=["max_duration", "service_time"]):
        assert smaller.max_duration == 90
        assert set(smaller.customers) <= set(instance.customers)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_can_be_drawn(rule):
    drawn = [with_rules(small(), [rule], random.Random(seed)) for seed in range(10)]
    assert any(instance.further_rules or instance.models_time for instance in drawn)


def test_only_the_rule_that_the_flaw_needs_is_left(cli):
    assert cli("counterexample", "sweep", "--rules", "windows,service,open", "--min-load", 0).status == 0
    instance = read_instance("counterexample/instance.json")
    assert {each.kind for each in check(instance, "counterexample/heuristic.json").violations} == {"late"}
    assert (instance.further_rules, len(instance.customers) <= 3) == (("time windows",), True)


def test_an_instance_of_ones_own_keeps_its_ids_and_the_rule_given(cli):
    places = [
        Customer(name, x, y, 1) for name, x, y in [("a", 20, 1), ("b", 0, 20), ("c", -20, 1), ("d", 1, 1)]
    ]
    own = Instance(places, [VehicleType("van", 9, max_stops=4)], Customer("home", 0, 0))
    write_instance(own, "own.json")
    found = cli("counterexample", "sweep", "--from", "own.json", "--max-distance", 50, "--json").json[
        "instance"
    ]
    assert found["max_distance"] == 50
    assert {customer["id"] for customer in found["customers"]} < set(own.node_index)


def test_an_unknown_rule_is_named(cli):
    assert "did you mean 'windows'" in cli("counterexample", "sweep", "--rules", "window").err
