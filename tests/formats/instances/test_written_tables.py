"""The tables that we write hold every rule."""

import random

import pytest

from hvrpcr import Customer, Instance, VehicleType, read_instance, write_instance


def with_every_rule(seed):
    draw = random.Random(seed)

    def some(**rules):
        return {name: value for name, value in rules.items() if draw.random() < 0.5}

    def window():
        return some(earliest=draw.choice([0, 8, 500.25, 1 / 3]), latest=draw.choice([600, 5000.5]))

    def place(name, **rules):
        return Customer(name, draw.uniform(5, 6), draw.uniform(50, 51), **rules, **window())

    names = ["van", "any", "a, b"]
    depots = [place("S")] * draw.randrange(2)
    limits = {
        "min_load_rate": 0.5,
        "max_load_rate": 0.9,
        "min_stops": 2,
        "max_stops": 4,
        "max_distance": 90.5,
        "max_duration": 8,
    }
    customers = [
        place(
            name,
            demand=1,
            **some(
                service_time=2.5,
                loads={"volume": 2, "Cold box": 1},
                vehicle_types=draw.sample(names, draw.randrange(3)),
            ),
        )
        for name in "abc"
    ]
    types = [
        VehicleType(
            name,
            9,
            **some(
                **limits,
                capacities={"volume": 5},
                speed=40,
                returns=False,
                min_count=1,
                depot=(["N", *"S" * len(depots)])[-1],
            ),
            **window(),
        )
        for name in names
    ]
    size = 4 + len(depots)
    distances, durations = (
        [[draw.uniform(1, 9e4) for _ in range(size)] for _ in range(size)] for _ in range(2)
    )
    distances[1][2] = None
    extras = some(**limits, distances=distances, durations=durations, geographic=True, clock_times=True)
    return Instance(customers, types, place("N"), depots=depots, name="all", **extras)


@pytest.mark.parametrize(("suffix", "seeds"), [(".csv", 40), (".xlsx", 6)])
def test_written_tables_hold_every_rule(tmp_path, suffix, seeds):
    for seed in range(seeds):
        instance, path = with_every_rule(seed), tmp_path / f"{seed}{suffix}"
        assert [note for note in write_instance(instance, path) if not note.startswith("Wrote")] == [], seed
        assert read_instance(path) == instance, seed
