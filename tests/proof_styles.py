"""Ways to make small instances need pricing, cuts, fixing and branching, and to certify what comes of it."""

import json
import math
import random

import numpy as np
from builders import scattered

from hvrpcr import Customer, Result, VehicleType, check
from hvrpcr.heuristics.first_plan import first_plan
from hvrpcr.methods.certifier import Certifier
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.node import Tactics
from hvrpcr.models.routes.tree import Tree
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.merged_fleet import MergedFleet
from hvrpcr.problem.run import Run

STYLES = {
    "branching only": (
        Effort(neighbourhood=2, enumerated_paths=0),
        Tactics(subset_rows=False, capacity_cuts=False),
    ),
    "sets": (
        Effort(neighbourhood=2, enumerated_paths=300),
        Tactics(subset_rows=False, capacity_cuts=False, edge_candidates=1, assignment_candidates=0),
    ),
    "cuts first": (
        Effort(neighbourhood=3, enumerated_paths=0),
        Tactics(least_progress=0, early_branch_lift=9),
    ),
    "short lists": (Effort(neighbourhood=1, enumerated_paths=150, enumerated_routes=60), Tactics()),
    "edges first": (Effort(neighbourhood=4, enumerated_paths=0), Tactics(long_route=0)),
    "as shipped": (Effort(), Tactics()),
}


def tangled(seed):
    """Large enough to have fractional relaxations."""
    rng = random.Random(seed)
    size = rng.randint(9, 12)
    limits = {"min_load_rate": rng.choice([0, 0, 0.7, 0.9]), "max_stops": rng.choice([None, 3, 4, 6])}
    instance = scattered(size, seed, **limits)
    count = rng.choice([None, None, 2, 3])
    types = [
        VehicleType(name, capacity, rng.choice([0, capacity]), rng.uniform(1, 1.3), count)
        for name, capacity in (("A", 35), ("B", 50), ("C", 75))
    ]
    instance = instance.replace(vehicle_types=types[rng.choice([0, 0, 1, 2]) :])
    if rng.random() < 0.3:
        instance = instance.replace(
            distances=instance.distance_matrix()
            * np.random.default_rng(seed).uniform(0.3, 2, (size + 1, size + 1))
        )
    if rng.random() < 0.25:
        instance = instance.replace(
            customers=[Customer(c.id, c.x, c.y, c.demand + rng.random() / 3) for c in instance.customers]
        )
    return instance


def tree_certificate(instance, style, most_nodes=math.inf, cutoff=None):
    """The tree's result and its certificate, from a poor first plan; or from a `cutoff` and no plan."""
    (effort, tactics), held, fleet, run = STYLES[style], [], MergedFleet.of(instance), Run()
    certifier, arrays = Certifier(instance, held.append), Arrays.of(fleet.instance)
    run.evidence = certifier.evidence
    if cutoff:
        run.cost = cutoff
    elif tours := first_plan(arrays, run):
        run.offer(tours, arrays.cost(tours))
    pricer = LabellingPricer.of(arrays, run, effort)
    Tree(arrays, run, tactics, pricer, Columns.of(arrays, run.feasible_tours)).grow(most_nodes=most_nodes)
    result = Result(instance.name, "exact", "unknown")
    if run.tours:
        result = check(instance, to_plan(instance, fleet.original_tours(run.tours)))
    return certifier.certify(result.with_bound(run.bound)), json.loads(json.dumps(held[0]))


def bound_certificate(instance, evidence):
    held = []
    certifier = Certifier(instance, held.append)
    certifier.evidence.append(evidence)
    certifier.certify(Result(instance.name, "exact", "unknown").with_bound(evidence.bound))
    return held[0]
