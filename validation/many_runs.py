"""Fills a store with 100,000 invented runs, to time the tables: 1,000 instances, 4 methods and 25 seeds.

Each has a plan for 100 customers and 20 improvements, so its row is as large as a real one.
"""

import random
import sys
from contextlib import closing
from dataclasses import replace
from itertools import product

from hvrpcr import generate, solve
from hvrpcr.batch.machine import this_machine
from hvrpcr.batch.manifest import Manifest, Slot
from hvrpcr.batch.store.database import Store
from hvrpcr.batch.store.rows import Outcome
from hvrpcr.problem.result import Progress
from hvrpcr.validation.record import InstanceRecord, Record

INSTANCES, METHODS, SEEDS, IMPROVEMENTS = 1000, "abcd", tuple(range(25)), 20


def fill(path: str) -> None:
    rng, real = random.Random(0), solve(generate(1, 100, max_stops=10), "sweep")
    instances = tuple(
        InstanceRecord(f"i{n}", 100, f"{n:064x}", None, 10, real.cost) for n in range(INSTANCES)
    )
    slots = [
        Slot(f"{rng.getrandbits(256):064x}", instance.name, method, seed)
        for instance, method, seed in product(instances, METHODS, SEEDS)
    ]
    with closing(Store(path)) as store:
        for slot in slots:
            cost = real.cost * (1 + 0.01 * rng.random() * (1 + METHODS.index(slot.method)))
            steps = tuple(
                Progress(9 * 0.7**n, cost * (1 + 0.001 * n**2), None) for n in reversed(range(IMPROVEMENTS))
            )
            store.put(
                slot.key, Outcome(replace(real, cost=cost, seconds=10.0, convergence=steps), this_machine())
            )
        manifest = Manifest(Record(seeds=SEEDS, jobs=1, time_limit=10, instances=instances), slots)
        store.put_manifest(manifest.key, manifest.to_dict({}))


if __name__ == "__main__":
    fill(sys.argv[1])
