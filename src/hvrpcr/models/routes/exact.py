"""The method `exact`: list every route if they are few, or else generate them as needed."""

import math

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.models.routes.enumeration import every_route
from hvrpcr.models.routes.labelling import Effort, LabellingPricer
from hvrpcr.models.routes.pricing import Pool, Pricer
from hvrpcr.models.routes.recombination import as_columns
from hvrpcr.models.routes.tree import Tactics, Tree
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_MOST_PLAIN_PATHS = 700_000
_STEPS_PER_SECOND_LEFT = 10_000_000  # one pricing may take about a tenth of the time


def prove_by_routes(arrays: Arrays, run: Run, seen: Stops | None = None, guess: Floats | None = None) -> None:
    """Start from the run's plan, from `seen` routes, and from a `guess` at each customer's dual."""
    if not len(arrays.usable):
        run.prove(math.inf)
        return
    routes = every_route(arrays, _MOST_PLAIN_PATHS, run)
    effort = Effort(steps=int(min(max(run.remaining, 60), 1000) * _STEPS_PER_SECOND_LEFT))
    pricer: Pricer = LabellingPricer.of(arrays, run, effort) if routes is None else Pool(arrays, routes, run)
    columns = Columns.of(arrays, run.feasible_tours)
    if seen is not None and routes is None:
        columns = Columns.joined([columns, as_columns(arrays, seen[: 15 * arrays.size])])
    Tree(arrays, run, Tactics()).solve(pricer, columns, guess if routes is None else None)
