"""Solves the formulation, adding rows of (7) only when a solution breaks them."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from pulp import lpSum

from hvrpcr.models.milp import equations, strengthening, subtours
from hvrpcr.models.milp.equations import Row
from hvrpcr.models.milp.formulation import Flows, Formulation, trips
from hvrpcr.models.milp.live_model import LiveModel
from hvrpcr.models.simple_bound import simple_bound
from hvrpcr.problem.distances import Floats
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import PROOF_TOLERANCE, Round
from hvrpcr.problem.run import Run

_MOST_LP_ROUNDS = 40
_FIXED_FROM = 11  # customers; fewer are quick without it, and stay an independent check on the route model
# HiGHS is trusted only with costs within this factor of the size that it was told to expect.
_SCALE_RANGE = 100
# With a good plan in hand, HiGHS's search for plans, restarts, later cuts and strong branching only cost time.
_PROVING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 10,
    "mip_pscost_minreliable": 0,
}


class LazySolver:
    """Every model solved here holds all plans that cost at most a cutoff, so its bound is valid up to that cutoff.

    A plan already in `run` is the warm start.
    """

    def __init__(self, model: Formulation, run: Run, instance: Instance) -> None:
        self._model, self._run = model, run
        self._node_ids = [node.id for node in instance.nodes]
        self._depot_ids = [instance.depot_of(vehicle_type).id for vehicle_type in instance.vehicle_types]
        self._type_names = [vehicle_type.name for vehicle_type in instance.vehicle_types]
        self._stated = {row.name for row in model.problem.constraints()}
        self._pending: list[Row] = []
        self._found: list[tuple[int, ...]] = []
        self._excluded = 0
        self.values: dict[str, float] = {}  # of the best solution found here
        self._typical_cost = self._estimate_cost()
        self._cutoff, self._fixed = math.inf, frozenset[str]()

    @cached_property
    def _live(self) -> LiveModel:
        return LiveModel(self._model.problem, self._typical_cost, self._fixed)

    def solve(self, *, fixing: bool = False) -> None:
        """With `fixing`, the strengthened form first loses the x that the route model rules out."""
        model, run, notes = self._model, self._run, len(self._run.notes)
        if not fixing or model.plain or not model.x or model.exact.size < _FIXED_FROM:
            self._solve_to_cutoff()
            return
        from hvrpcr.models.milp.fixing import Fixing

        fixer, arcs = Fixing(model, run, self._typical_cost), sum(map(len, model.x.values()))
        for cutoff in fixer.cutoffs():
            self._fixed = fixer.unusable(cutoff)
            self._cutoff = cutoff if self._fixed else math.inf
            self._live = LiveModel(model.problem, self._typical_cost, self._fixed)
            left = (
                f"Reduced-cost fixing left {arcs - len(self._fixed):,} of the model's {arcs:,} arc variables."
            )
            run.notes[notes:] = [left] if self._fixed else []
            self._solve_to_cutoff()
            if run.settled or not self._fixed:
                return

    @property
    def _is_done(self) -> bool:
        return self._run.settled or (self._run.bound or 0.0) >= self._cutoff

    def _solve_to_cutoff(self) -> None:
        self.tighten_relaxation()
        if self._is_done:
            return
        self._live.require_integers()
        if math.isfinite(self._run.cost):
            self._live.program.configure(**_PROVING)
        while not self._is_done and self._integer_round():
            pass

    def tighten_relaxation(self) -> None:
        if not self._live.names:  # no vehicle can go out
            self._prove(math.inf)
            return
        for _ in range(_MOST_LP_ROUNDS):
            self._run.check_time()
            solution = self._live.program.solve_lp(self._run)
            self._prove(solution.bound * (1 - 10 * PROOF_TOLERANCE))
            if solution.status != "optimal":
                return
            flows = self._model.flows_of(self._live.named(solution.values, whole=False))
            self._separate(flows)
            if not self._close_round("lp", flows):
                return

    def _integer_round(self) -> bool:
        """Solve once, and tell whether another round can help."""
        run, model, live = self._run, self._model, self._live
        run.check_time()
        start = None if model.plain or run.tours is None else live.vector(model.values_of(run.tours))
        solution = live.program.solve_mip(run, start, self._inspect)
        flows: Flows = {}
        if len(solution.values):
            self._inspect(solution.values)
            flows = model.flows_of(live.named(solution.values, whole=True))
        if 0 < run.cost * _SCALE_RANGE < self._typical_cost:
            return self._rescale()
        self._prove(min(solution.bound, run.cost))
        if solution.status == "optimal" and not self._pending and not self._is_done:
            self._exclude(flows)
        return self._close_round("integer", flows)

    def _prove(self, bound: float) -> None:
        """HiGHS's errors go with the scale that it was given, and so can swamp a bound far below it."""
        swamped = bound * _SCALE_RANGE < self._typical_cost
        self._run.prove(min(bound - swamped * 10 * PROOF_TOLERANCE * self._typical_cost, self._cutoff))

    def _inspect(self, vector: Floats) -> bool:
        """Keep an integer solution if it is a plan, or else queue the rows that it breaks."""
        values = self._live.named(vector, whole=True)
        flows = self._model.flows_of(values)
        broken = self._separate(flows)
        if not self._model.omitted:  # or the trips need not be what (5) has weighed
            broken |= self._queue(self._rounding_rows(flows))
        if not broken:
            cost = math.fsum(self._live.costs * self._live.vector(values))
            if self._run.offer([tour for _, tour in trips(flows)], cost):
                self.values = values
        # With a good plan in hand, the rest of this solve would only chase a solution that is now cut off.
        return broken and not self._model.plain and math.isfinite(self._run.cost)

    def _separate(self, flows: Flows) -> bool:
        model, broken = self._model, False
        if "7" in model.omitted:
            return False
        for customers, via, v in subtours.subtours_by_vehicle(flows):
            assert v is not None
            if not model.plain:
                rows = [
                    strengthening.no_subtour_through(model, customers, via, v, _label(customers)),
                    strengthening.no_subtour_in_fleet(model, customers, _label(customers)),
                ]
            elif subtours.arcs_inside(flows[v], customers) > len(customers) - 0.999:
                rows = list(equations.no_subtour(model, customers, _label(customers)))
            else:
                continue
            broken |= self._queue(rows)
            self._found.append(customers)
        if not model.plain:
            for customers in (cut.customers for cut in subtours.subtours_in_fleet(flows)):
                self._queue([strengthening.no_subtour_in_fleet(model, customers, _label(customers))])
        return broken

    def _rounding_rows(self, flows: Flows) -> Iterator[Row]:
        """Forbid a set of customers, or a route, that passed a row only by rounding or by the solver's tolerance."""
        model, exact = self._model, self._model.exact
        for _, tour in trips(flows):
            alike = [v for v in model.y if v.u == tour.type]
            if not exact.low[tour.type] <= exact.load(tour.stops) <= exact.high[tour.type]:
                for v in alike:
                    visits = lpSum(x if j in tour.stops else -x for (_, j), x in model.x[v].items() if j)
                    yield f"eq5_exact_{_label(sorted(tour.stops))}_{v}", visits <= len(tour.stops) - 1
            elif not exact.fits(tour):
                arcs = list(pairwise((0, *tour.stops, 0)))
                driven = lpSum(model.x[v][arc] for v in alike for arc in arcs if arc in model.x[v])
                yield f"rule_exact_{_label(tour.stops)}_u{tour.type + 1}", driven <= len(arcs) - 1

    def _exclude(self, flows: Flows) -> None:
        """The solver's optimum is a shade below its plan's true cost. Look among all other plans."""
        chosen = [self._model.x[v][arc] for v, arcs in flows.items() for arc in arcs]
        self._excluded += 1
        self._queue([(f"other_plan_{self._excluded}", lpSum(chosen) <= len(chosen) - 1)])

    def _rescale(self) -> bool:
        self._close_round("integer", {})
        self._typical_cost = self._run.cost
        self._live = LiveModel(self._model.problem, self._typical_cost, self._fixed)
        self._live.require_integers()
        return True

    def _queue(self, rows: Iterable[Row]) -> bool:
        """Queue the rows that are new, and tell whether there were any rows at all."""
        any_rows = False
        for name, constraint in rows:
            any_rows = True
            if name not in self._stated:
                self._stated.add(name)
                self._pending.append((name, constraint))
        return any_rows

    def _close_round(self, phase: Literal["lp", "integer"], flows: Flows) -> bool:
        """Record the round and add the queued rows; tell whether there were any."""
        ids, rows = self._node_ids, self._pending
        bound = self._run.bound or 0.0
        if math.isfinite(bound):
            found = tuple(tuple(ids[j] for j in customers) for customers in dict.fromkeys(self._found))
            arcs = tuple(
                (self._id(i, v.u), self._id(j, v.u), self._type_names[v.u], round(value, 4))
                for v in flows
                for (i, j), value in flows[v].items()
            )
            names = tuple(name for name, _ in rows)
            self._run.rounds.append(Round(phase, bound, found, names, arcs, self._run.elapsed))
        # A row that excludes one plan holds for this solve only.
        self._model.add(row for row in rows if not row[0].startswith("other_plan"))
        self._live.add_rows(constraint for _, constraint in rows)
        self._pending, self._found = [], []
        return bool(rows)

    def _id(self, node: int, vehicle_type: int) -> str:
        return self._node_ids[node] if node else self._depot_ids[vehicle_type]

    def _estimate_cost(self) -> float:
        """Too low an estimate costs time; too high a one would cost precision."""
        arrays = self._model.exact
        if math.isfinite(self._run.cost):
            return self._run.cost
        bound = simple_bound(arrays).value
        if 0 < bound < math.inf:
            return bound
        costs = [*arrays.fixed, *(arrays.rate.max() * np.ravel(self._model.d))]
        return float(min((cost for cost in costs if cost > 0), default=1.0))


def _label(customers: Iterable[int]) -> str:
    return "T" + "_".join(map(str, customers))
