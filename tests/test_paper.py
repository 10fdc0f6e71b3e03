"""Every figure of the paper's worked example."""

import pytest
from builders import EXAMPLE, TABLE_7, plan_of

from hvrpcr import check, solve
from hvrpcr.heuristics.sweep import sweep_order


def close(value):
    return pytest.approx(value, abs=6e-5)


def test_sweep_order():
    assert sweep_order(EXAMPLE.metric) == [
        16,
        11,
        2,
        20,
        3,
        1,
        8,
        7,
        6,
        14,
        18,
        13,
        19,
        4,
        17,
        12,
        15,
        5,
        10,
        9,
    ]


def test_table_4_is_the_sweep_before_three_opt():
    result = solve(EXAMPLE, "sweep", three_opt=False)
    assert result.plan == plan_of("E 16 11 2 20 3 1", "E 8 7 6 14 18", "E 13 19 4 17 12 15 5 10 9")
    assert [route.load for route in result.routes] == [115, 119, 120]
    assert [route.distance for route in result.routes] == close([95.6065, 87.9069, 150.7449])


def test_table_6():
    result = check(EXAMPLE, plan_of("E 11 16 2 20 3 1", "E 8 7 6 14 18", "E 12 4 13 19 17 15 5 10 9"))
    assert [route.distance for route in result.routes] == close([83.5393, 87.9069, 138.2195])
    assert result.cost == pytest.approx(984.666, abs=5e-4)


def test_a_complete_three_opt_beats_table_6():
    result = solve(EXAMPLE, "sweep")
    assert (result.status, result.cost, result.routes[2].distance) == (
        "feasible",
        close(975.0453),
        close(128.5991),
    )


def test_table_7_is_optimal():
    result = check(EXAMPLE, TABLE_7, gap=True)
    assert (result.status, result.cost, result.gap) == ("optimal", close(955.4642), 0)


@pytest.mark.parametrize(
    ("size", "cost"), [(8, 414.0177), (10, 470.6393), (12, 565.8470), (15, 727.5857), (20, 955.4642)]
)
def test_exact_on_the_first_customers(size, cost):
    result = solve(EXAMPLE.first(size), "exact")
    assert (result.status, result.cost) == ("optimal", close(cost))


@pytest.mark.parametrize(("size", "cost"), [(8, 414.0177), (10, 470.6393)])
def test_milp_on_the_first_customers(size, cost):
    result = solve(EXAMPLE.first(size), "milp")
    assert (result.status, result.cost) == ("optimal", close(cost))


@pytest.mark.parametrize(
    ("low", "high", "stops", "cost"),
    [
        (0.8, 1, 10, 955.4642),
        (0.9, 1, 4, 989.8134),
        (0.8, 1, 2, 1077.0819),
        (0.8, 0.9, 5, 1067.4386),
        (0.97, 1, 3, 1065.4256),
    ],
)
def test_optima_under_limits(low, high, stops, cost):
    result = solve(EXAMPLE.replace(min_load_rate=low, max_load_rate=high, max_stops=stops), "exact")
    assert (result.status, result.cost) == ("optimal", close(cost))


@pytest.mark.parametrize(("low", "stops", "cost"), [(0.8, 10, 1128.8918), (0.9, 4, 1093.6895)])
def test_the_sweep_breaks_the_minimum_load_on_its_last_route(low, stops, cost):
    result = solve(EXAMPLE.replace(min_load_rate=low, max_stops=stops), "sweep")
    assert (result.status, result.cost, result.gap) == ("violated", close(cost), None)
    last = result.violations[-1]
    assert (last.kind, last.equation, last.route) == ("underload", 5, len(result.routes))


def test_customer_9_is_left_alone_on_type_a():
    result = solve(EXAMPLE.replace(min_load_rate=0.8, max_stops=10), "sweep")
    assert result.plan.routes[-1] == plan_of("A 9").routes[0]
    assert [(violation.value, violation.limit) for violation in result.violations] == [(11, 16)]


@pytest.mark.parametrize("method", ["exact", "milp"])
def test_full_loads_are_infeasible(method):
    result = solve(EXAMPLE.replace(min_load_rate=1), method, time_limit=1)
    assert result.status == "infeasible"
    assert "354" in result.notes[0]
