"""The method `exact`: enumerate every route if they are few, or else generate them as needed."""

import math

from hvrpcr.models.routes.columns import Columns, Stops
from hvrpcr.models.routes.enumeration import every_route
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.node import Tactics
from hvrpcr.models.routes.node_solver import LpListener
from hvrpcr.models.routes.pricing import Pool
from hvrpcr.models.routes.recombination import as_columns
from hvrpcr.models.routes.tree import Tree
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.run import Run

_MOST_PLAIN_PATHS = 700_000
_MOST_CERTIFIED_PATHS = 10_000  # the verifier lists them again, and labelling leaves it far fewer
_STEPS_PER_SECOND_LEFT = 8_000_000  # one pricing may take about a tenth of the time


class Proof:
    """A proof that can be paused, say for more search. It always works from the run's best plan.

    It starts from `seen` routes and from a `guess` at each customer's dual, which are read when it first advances.
    """

    def __init__(
        self,
        arrays: Arrays,
        run: Run,
        seen: Stops | None = None,
        guess: Floats | None = None,
        threads: int = 1,
        on_lp: LpListener | None = None,
    ) -> None:
        self._arrays, self._run, self._threads, self._on_lp = arrays, run, threads, on_lp
        self.seen, self.guess = seen, guess
        self._tree: Tree | None = None
        self._worked = 0.0
        self._bounds: list[tuple[float, float]] = []  # the seconds worked and the bound, at each pause

    @property
    def finished(self) -> bool:
        """Whether it has succeeded or given up."""
        return self._run.settled or (self._tree is not None and self._tree.finished)

    @property
    def has_root_bound(self) -> bool:
        """Whether column generation has converged once, which leaves nothing to a weaker relaxation."""
        return self._tree is not None and self._tree.rounds > 0

    def advance(self) -> None:
        """Work until it is finished, or until OutOfTime. No work is lost but the step in hand."""
        run, started = self._run, self._run.elapsed
        if not len(self._arrays.usable):
            run.prove(math.inf)
            return
        self._tree = self._tree or self._planted()
        try:
            self._tree.grow(self._threads)
        finally:
            self._worked += run.elapsed - started
            self._bounds.append((self._worked, self._tree.bound))

    def promising(self) -> bool:
        """Whether the gap would close in the time left, at the pace of the later half of the work so far."""
        if self.finished or self._tree is None or len(self._bounds) < 2:
            return not self.finished
        then, bound = min(self._bounds[:-1], key=lambda pause: abs(pause[0] - self._worked / 2))
        return (self._tree.bound - bound) * self._run.remaining >= self._tree.gap * (self._worked - then)

    def _planted(self) -> Tree:
        arrays, run = self._arrays, self._run
        columns = Columns.of(arrays, run.feasible_tours)
        most_paths = (
            _MOST_PLAIN_PATHS if run.evidence is None or not run.feasible_tours else _MOST_CERTIFIED_PATHS
        )
        if (routes := every_route(arrays, most_paths, run)) is not None:
            return Tree(arrays, run, Tactics(), Pool(arrays, routes, run), columns, on_lp=self._on_lp)
        if self.seen is not None:
            columns = Columns.joined([columns, as_columns(arrays, self.seen[: 15 * arrays.size])])
        seconds = min(max(run.time_limit - run.elapsed, 60), 1000)
        pricer = LabellingPricer.of(
            arrays, run, Effort(steps=int(seconds * _STEPS_PER_SECOND_LEFT)), self._threads
        )
        return Tree(arrays, run, Tactics(), pricer, columns, self.guess, self._on_lp)


def prove_by_routes(
    arrays: Arrays, run: Run, seen: Stops | None = None, guess: Floats | None = None, threads: int = 1
) -> None:
    Proof(arrays, run, seen, guess, threads).advance()
