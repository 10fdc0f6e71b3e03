"""The policy's decisions, and what the methods do with them. No test here reads a clock."""

import math
from itertools import islice
from types import SimpleNamespace

import pytest
from builders import proved, scattered

from hvrpcr.methods import time_policy
from hvrpcr.methods.time_policy import PLAN_FIRST, PROOF_FIRST, Turn
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method


def turns(policy, seconds):
    run = SimpleNamespace(remaining=seconds)
    for turn in policy.turns(100, run):
        yield turn
        run.remaining -= turn.seconds


@pytest.mark.parametrize("policy", [PLAN_FIRST, PROOF_FIRST])
def test_a_longer_run_has_the_turns_of_a_shorter_one(policy):
    *whole, last = shorter = list(turns(policy, 200))
    assert last.last and len(whole) > 1
    assert sum(turn.seconds for turn in shorter) == pytest.approx(200)
    assert list(islice(turns(policy, math.inf), len(whole))) == whole


@pytest.mark.parametrize("policy", [PLAN_FIRST, PROOF_FIRST])
def test_the_search_gets_more_time_when_the_proof_will_not_finish(policy):
    for turn in (Turn(10, last=False), Turn(10, last=True)):
        assert policy.search_seconds(turn, promising=True) < policy.search_seconds(turn, promising=False) < 10


@pytest.mark.parametrize("method", ["auto", "exact", "search", "milp"])
def test_a_plan_is_in_hand_before_any_solver_starts(method, monkeypatch):
    """The run is stopped at the first thing that it publishes."""
    monkeypatch.setattr(Run, "_record", Run.stop)
    result = proved(scattered(30), method)
    assert (result.status, result.iterations) == ("feasible", None)


@pytest.mark.parametrize("settings", [{"iterations": 500}, {"threads": 2}])
def test_q_routes_give_the_bound_where_no_proof_is_tried(settings, monkeypatch):
    monkeypatch.setattr(time_policy.TimePolicy, "tries_proof", lambda *arguments: False)
    monkeypatch.setattr("hvrpcr.methods.plan_and_bound.FULL_PATIENCE", 0)
    monkeypatch.setattr("hvrpcr.models.lagrangian.bound._MOST_ROUNDS", 5)
    instance = scattered(25)
    result = run_method(instance, "auto", Settings(time_limit=600, **settings))
    assert simple_bound(Arrays.of(instance)).value * 1.05 < result.lower_bound <= result.cost
    assert not result.notes


def test_a_long_round_of_q_routes_must_promise_more_than_a_short_one():
    run = SimpleNamespace(remaining=60)
    assert time_policy.worth_another_round(0.002, 1, run)
    assert not time_policy.worth_another_round(0.002, 20, run)
