"""Instances and plans for tests."""

import math
import random
import subprocess
import sys
from pathlib import Path

import pytest

from hvrpcr import Customer, Instance, Plan, Route, VehicleType, check, read_instance
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method

ROOT = Path(__file__).parent.parent
BENCHMARKS = ROOT.parent / "shared" / "benchmarks"
needs_benchmarks = pytest.mark.skipif(
    not BENCHMARKS.is_dir(), reason="the public benchmark files are not here"
)

EXAMPLE = read_instance("example")


def plan_of(*routes):
    """From texts such as 'E 1 2 3'."""
    return Plan([Route(text.split()[0], text.split()[1:]) for text in routes])


TABLE_7 = plan_of("C 5 11", "B 8 1", "E 18 4 19 13 14 6", "B 12", "E 3 20 2 16 9 10 15 17", "A 7")


def small(demands=(4, 3, 2, 1), types=None, **settings):
    """Customers on the x axis at 1, 2, ..."""
    customers = [Customer(str(i), i, 0, demand) for i, demand in enumerate(demands, 1)]
    return Instance(customers, types or [VehicleType("van", 10, 5)], Customer("0", 0, 0), **settings)


def awkward_instance(seed, sizes=range(8)):
    """Mixes every feature that has tripped a solver. About a quarter are infeasible."""
    rng = random.Random(seed)
    size = rng.choice(sizes)
    points = [(rng.randint(-20, 20), rng.randint(-20, 20)) for _ in range(size + 1)]
    for index in range(1, size + 1):
        if rng.random() < 0.12:
            points[index] = rng.choice(points)  # coincident, or on the depot
    demand = rng.choice(
        [
            lambda: rng.randint(1, 9),
            lambda: rng.randint(1, 9),
            lambda: rng.randint(0, 60) / 10,
            lambda: rng.choice([0, 0, 3, 5, 8]),
            lambda: rng.uniform(0.5, 8),
        ]
    )
    limited = rng.random() < 0.4
    types = [
        VehicleType(
            name,
            capacity,
            rng.choice([0, capacity, rng.uniform(0, 60)]),
            rng.choice([1, 1, 1 + capacity / 20, rng.uniform(0, 3), 0]),
            rng.choice([None, 0, 1, 2, 1 + size // 3]) if limited else None,
        )
        for name, capacity in zip("ABC", rng.sample([6, 9, 10, 12, 15, 22], rng.randint(1, 3)), strict=False)
    ]
    distances = None
    if rng.random() < 0.35:
        distances = [[rng.choice([0, 1, 5, 90, *range(10, 30)]) for _ in points] for _ in points]
        if rng.random() < 0.3:
            distances = [[distances[min(i, j)][max(i, j)] for j in range(size + 1)] for i in range(size + 1)]
    return Instance(
        [Customer(f"c{i}", *points[i], demand()) for i in range(1, size + 1)],
        types,
        Customer("depot", *points[0]),
        name=f"awkward-{seed}",
        min_load_rate=rng.choice([0, 0, 0, 0.3, 0.6, 0.8, 0.9]),
        max_load_rate=rng.choice([1, 1, 1, 0.9]),
        max_stops=rng.choice([None, None, 1, 2, 3, 3, 4, 5]),
        distances=distances,
    )


def ruled_instance(seed, sizes=range(1, 7)):
    """Any mix of the further rules, with distances and times that may be asymmetric and non-metric.

    Limits are loose enough for most instances to have a plan at any size.
    """
    rng = random.Random(seed)
    size, eagerness = rng.choice(sizes), rng.choice([0.15, 0.35, 0.6])
    rules = (
        "depots open allowed roads matrix durations windows service shifts volume own far long least speed"
    )
    uses = {rule for rule in rules.split() if rng.random() < eagerness}

    def maybe(rule, value, otherwise=None, chance=0.6):
        return value if rule in uses and rng.random() < chance else otherwise

    def point():
        return rng.randint(-15, 15), rng.randint(-15, 15)

    def depot(name):
        return Customer(
            name,
            *point(),
            earliest=maybe("shifts", rng.randint(0, 20)),
            latest=maybe("shifts", rng.randint(60, 260)),
        )

    depots = [
        depot("depot"),
        *(depot(name) for name in ("east", "west")[: maybe("depots", rng.randint(1, 2), 0, 1)]),
    ]
    types = [
        VehicleType(
            name,
            capacity,
            rng.choice([0, capacity, rng.uniform(0, 40)]),
            rng.choice([1, 1, 1 + capacity / 20, rng.uniform(0, 3), 0]),
            rng.choice([None, None, None, 2 + size // 3, 2]),
            capacities=maybe("volume", {"volume": rng.choice([4, 6, 7.5])}, {})
            | maybe("volume", {"cold": 2}, {}, 0.3),
            min_load_rate=maybe("own", rng.choice([0, 0.2, 0.5])),
            max_load_rate=maybe("own", rng.choice([0.8, 1.2])),
            min_stops=maybe("least", 2, chance=0.4),
            max_stops=maybe("own", rng.randint(2, 5)),
            max_distance=maybe("far", rng.randint(40, 90), chance=0.4),
            max_duration=maybe("long", rng.randint(45, 110), chance=0.4),
            earliest=maybe("shifts", rng.randint(0, 30)),
            latest=maybe("shifts", rng.randint(100, 220)),
            speed=maybe("speed", rng.choice([0.8, 1.5, 2]), 1),
            depot=maybe("depots", rng.choice(depots).id, chance=0.9),
            returns=maybe("open", False, True),
            min_count=maybe("least", rng.choice([1, 1, 2]), 0, 0.4),
        )
        for name, capacity in zip(
            "ABC", rng.sample([9, 12, 15, 22, 30], rng.choice([1, 2, 2, 3, 3])), strict=False
        )
    ]
    customers = [
        Customer(
            f"c{number}",
            *point(),
            rng.choice([0, 2.5, *range(1, 8)]),
            service_time=maybe("service", rng.choice([1, 2.5, 10]), 0),
            earliest=maybe("windows", opens := rng.randint(10, 90)),
            latest=maybe("windows", opens + rng.choice([0, 10, 25, 60])),
            loads=maybe("volume", {"volume": rng.randint(0, 35) / 10, "cold": rng.randint(0, 1)}, {}, 0.8),
            vehicle_types=maybe(
                "allowed", rng.sample([k.name for k in types], max(len(types) - 1, 1)), chance=0.4
            ),
        )
        for number in range(1, size + 1)
    ]
    nodes = range(size + len(depots))

    def square():
        rows = [[rng.choice([0, 1, 4, 60, *range(5, 25)]) for _ in nodes] for _ in nodes]
        return [[rows[min(i, j)][max(i, j)] for j in nodes] for i in nodes] if rng.random() < 0.3 else rows

    distances = None
    if uses & {"matrix", "roads"}:
        distances = [[maybe("roads", None, value, 0.2) for value in row] for row in square()]
    return Instance(
        customers,
        types,
        depots[0],
        name=f"ruled-{seed}",
        min_load_rate=rng.choice([0, 0, 0, 0, 0.3, 0.6]),
        max_stops=rng.choice([None, None, None, 2, 3, 4]),
        min_stops=maybe("least", 2, chance=0.2),
        max_distance=maybe("far", rng.randint(50, 90)),
        max_duration=maybe("long", rng.randint(55, 110)),
        depots=depots[1:],
        distances=distances,
        durations=maybe("durations", square(), chance=1),
    )


def random_plan(instance, rng):
    """Every customer once, in routes of one to four stops on any type."""
    waiting, routes = (
        rng.sample([customer.id for customer in instance.customers], len(instance.customers)),
        [],
    )
    while waiting:
        stops = rng.randint(1, 4)
        routes.append(Route(rng.choice(instance.vehicle_types).name, waiting[:stops]))
        waiting = waiting[stops:]
    return Plan(routes)


def scattered(size, seed=0, **settings):
    """Like the paper's example, at any size."""
    rng = random.Random(seed)
    customers = [
        Customer(str(i), rng.uniform(-40, 40), rng.uniform(-40, 40), rng.randint(3, 30))
        for i in range(1, size + 1)
    ]
    return Instance(
        customers, EXAMPLE.vehicle_types, Customer("0", 0, 0), name=f"scattered-{size}-{seed}", **settings
    )


def assert_proves(instance, result, optimum):
    if math.isinf(optimum):
        assert (result.status, result.cost) == ("infeasible", None)
    else:
        assert result.status == "optimal"
        assert result.cost == pytest.approx(optimum, rel=1e-8, abs=1e-9)
        assert check(instance, result).status == "feasible"


def hvrpcr(*arguments, **options):
    command = [sys.executable, "-m", "hvrpcr", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=280, **options)


def proved(instance, method="exact", **settings):
    """Like `solve`, without the search for remedies."""
    return run_method(instance, method, Settings(**settings))
