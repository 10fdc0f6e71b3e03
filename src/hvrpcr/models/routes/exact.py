"""The method `exact`."""

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.enumeration import every_route
from hvrpcr.models.routes.pricing import Pool
from hvrpcr.models.routes.tree import Tactics, Tree
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.run import Run

_MOST_PATHS = 4_000_000


def prove_by_routes(arrays: Arrays, run: Run) -> None:
    routes = every_route(arrays, _MOST_PATHS, run)
    if routes is None:
        run.notes.append("There are too many routes to list, so nothing is proved.")
        return
    Tree(arrays, run, Tactics()).solve(Pool(arrays, routes, run), Columns.of(arrays, run.tours or ()))
