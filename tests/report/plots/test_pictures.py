from pathlib import Path

import numpy as np
import pytest
from builders import EXAMPLE, TABLE_7, plan_of, scattered, small
from matplotlib.figure import Figure

from hvrpcr import (
    Customer,
    Instance,
    VehicleType,
    check,
    compare,
    plot_loads,
    plot_plans,
    plot_progress,
    plot_routes,
    solve,
    write_instance,
)
from hvrpcr.report.layout import layout_of


def axes():
    return Figure().add_subplot()


def test_routes_are_labelled_by_type_and_violations_marked():
    result = check(EXAMPLE, plan_of("A 1 2 3", "E 4 5 5 99", "Z 6"))
    labels = plot_routes(EXAMPLE, result, axes()).get_legend_handles_labels()[1]
    assert labels == [
        "type A (1)",
        "type E (1)",
        "type Z (1)",
        "breaks a rule",
        "missed or repeated",
        "depot",
    ]


def test_bars_are_the_load_rates():
    result = check(EXAMPLE, TABLE_7)
    bars = plot_loads(EXAMPLE, result, axes()).containers[0]
    assert [bar.get_height() for bar in bars] == pytest.approx(
        [100 * route.load_rate for route in result.routes]
    )


def test_cost_and_bound_meet():
    lines = plot_progress(solve("example-small", "exact"), axes()).lines
    assert [line.get_ydata()[-1] for line in lines] == pytest.approx([470.6393] * 2, abs=1e-4)


def test_plans_side_by_side():
    titles = [
        ax.get_title() for ax in plot_plans(EXAMPLE, [solve(EXAMPLE, "sweep"), check(EXAMPLE, TABLE_7)])
    ]
    assert titles == ["sweep\nfeasible, cost 975.05", "check\nfeasible, cost 955.46"]


def test_without_coordinates_the_map_keeps_the_distances():
    matrix = EXAMPLE.distance_matrix()
    points = layout_of(
        Instance([Customer(c.id) for c in EXAMPLE.customers], EXAMPLE.vehicle_types, distances=matrix)
    ).points
    assert np.linalg.norm(points[:, None] - points, axis=2) == pytest.approx(matrix, abs=1e-6)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_odd_names_are_drawn_in_every_format(cli, suffix, start):
    instance = small(types=[VehicleType("_$\\frac{$", 10)], name="$x^$").replace(
        customers=[Customer("$\\oops$ 서울", 1, 1, 1)]
    )
    write_instance(instance, "odd.json")
    assert cli("solve", "odd.json", "--method", "sweep", "--plot", f"plan.{suffix}").status == 0
    assert Path(f"plan.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    "instance", [small(()), small((30,)), scattered(1000, max_stops=10)], ids=["empty", "infeasible", "large"]
)
def test_any_outcome_can_be_shown(cli, instance):
    write_instance(instance, "in.json")
    assert (
        cli(
            "compare",
            "in.json",
            "--methods",
            "split",
            "--bound-time",
            0,
            "--plot",
            "a.png",
            "--report",
            "a.html",
        ).status
        == 0
    )
    cli("solve", "in.json", "--method", "split", "--time-limit", 1, "--plot", "b.png", "--report", "b.html")
    assert all(Path(name).stat().st_size > 1000 for name in ("a.png", "a.html", "b.png", "b.html"))


def test_a_bad_destination_is_refused_before_solving(cli):
    assert cli("solve", "example", "--plot", "plan.gif")[:2] == (2, "")


def test_results_are_tables_in_a_notebook():
    instance = small(name="<b>")
    for shown in (
        solve(instance, "sweep")._repr_html_(),
        compare(instance, ["sweep"], bound_time=0)._repr_html_(),
    ):
        assert "<table>" in shown
        assert "&lt;b&gt;" in shown
