"""The paper's MILP as an object to experiment with: leave equations out, add your own, and solve."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from pulp import LpMinimize

from hvrpcr.api.arguments import as_instance
from hvrpcr.formats.files import PathLike
from hvrpcr.models.milp.formulation import Formulation, requirements
from hvrpcr.models.milp.lazy import LazySolver
from hvrpcr.problem.arrays import Arrays, to_plan
from hvrpcr.problem.errors import InputError, shown, unknown_name
from hvrpcr.problem.fields import number, whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.precision import BLURRED, cost_tolerance, despite_blur, is_blurred
from hvrpcr.problem.result import Result, Round
from hvrpcr.problem.run import Run
from hvrpcr.problem.settings import Settings
from hvrpcr.report.equations import model_markdown, model_size
from hvrpcr.supervise import supervise
from hvrpcr.validation.checker import check_plan


@dataclass(frozen=True)
class ModelSolution:
    """`status`, `objective` and `bound` are about the model as you stated it, which may not be the instance.

    `feasible` means that some costs dwarf the others, so that the arithmetic cannot carry a proof.
    `arcs` are the keys of the x that are 1. `result` is the checker's verdict on the trips out of the
    depot, against all the instance's rules; it has the rounds of cuts, and claims no bound.
    """

    status: Literal["optimal", "feasible", "infeasible", "stopped"]
    objective: float | None
    bound: float | None
    arcs: tuple[tuple[str, str, str, int], ...]
    result: Result


class Model:
    """The paper's MILP, to experiment with. A notebook shows its equations, with their rows and columns.

    instance: an instance, or its file.
    plain: the paper's rows and the mends. If false, the model is strengthened, and k is the position of the
        route's heaviest customer.
    omit: equations to leave out: 2 to 8, "trip" (the mend that ties y to x) and "count"; and for the further
        rules "loads", "stops", "min_count", "allowed", "roads", "distance" and "time".
    vehicles: K, for all types or for each by name.

    `problem` is the PuLP problem. `x[i, j, type, k]` and `y[type, k]` are its variables, by ids and names.

    >>> model = Model(read_instance("example").first(3), vehicles=1)
    >>> model.add(sum(model.y.values()) <= 1, "one_driver")
    >>> [route.vehicle_type for route in model.solve().result.routes]
    ['D']
    """

    def __init__(
        self,
        instance: Instance | PathLike,
        *,
        plain: bool = True,
        omit: Collection[int | str] = (),
        vehicles: int | Mapping[str, int] | None = None,
    ) -> None:
        self.instance = as_instance(instance)
        if not self.instance.customers:
            raise InputError("a model needs at least one customer")
        if not plain and (omit or vehicles is not None):
            raise InputError(
                "omit and vehicles are for the plain form; the strengthened one relies on every equation"
            )
        arrays, omitted = Arrays.of(self.instance), [omit] if isinstance(omit, str | int) else omit
        counts = self._counts(arrays, vehicles)
        # A type that is never the cheapest may be just the one that the user's own rows call for.
        self._stated = Formulation(
            arrays,
            plain=plain,
            omit=list(map(str, omitted)),
            counts=counts,
            coarse=not omitted,
            keep_dearer_types=True,
        )
        ids, names = (
            [node.id for node in self.instance.nodes],
            [vehicle_type.name for vehicle_type in self.instance.vehicle_types],
        )
        self.problem = self._stated.problem
        self._as_built = None if plain else requirements(self.problem)
        self._own: dict[str, str] = {}  # the title of each added row, by its name
        self.y = {(names[v.u], v.k): y for v, y in self._stated.y.items()}
        homes = [self.instance.depot_of(vehicle_type).id for vehicle_type in self.instance.vehicle_types]
        self.x = {
            (ids[i] if i else homes[v.u], ids[j] if j else homes[v.u], names[v.u], v.k): x
            for v, arcs in self._stated.x.items()
            for (i, j), x in arcs.items()
        }

    def _counts(self, arrays: Arrays, vehicles: int | Mapping[str, int] | None) -> list[int]:
        counts = dict(
            zip((each.name for each in self.instance.vehicle_types), arrays.count.tolist(), strict=True)
        )
        given = (
            vehicles
            if isinstance(vehicles, Mapping)
            else {}
            if vehicles is None
            else dict.fromkeys(counts, vehicles)
        )
        for name, count in given.items():
            if name not in counts:
                raise unknown_name("vehicle type", name, counts)
            counts[name] = whole_number("vehicles", count)
        return list(counts.values())

    def add(self, constraint: Any, name: str | None = None) -> None:
        """Add a PuLP `constraint` over `x`, `y` and variables of your own from `problem.add_variable`.

        A list or a generator of constraints is one equation, whose rows are its `name` with _1, _2 and so on.

        >>> model = Model(read_instance("example").first(3), vehicles=1)
        >>> model.add((y == 0 for (vehicle_type, _), y in model.y.items() if vehicle_type == "E"), "no_E")
        >>> [row.name for row in model.problem.constraints()][-1]
        'no_E_1'
        """
        taken = self._row_names()
        title = name or f"own_{len(taken)}"
        if isinstance(constraint, list | tuple | Iterator):
            rows = [(f"{title}_{number}", row) for number, row in enumerate(constraint, 1)]
        else:
            rows = [(title, constraint)]
        for row_name, row in rows:
            if row_name in taken:
                raise InputError(f"the model already has a row named {row_name}")
            if getattr(row, "sense", None) is None:
                raise InputError(f"expected a constraint such as lpSum(...) <= 1, not {shown(row)}")
        self._stated.add(rows)
        self._own |= dict.fromkeys(self._row_names() - taken, name or "unnamed")

    def _row_names(self) -> set[str]:
        return {row.name for row in self.problem.constraints()}

    def __repr__(self) -> str:
        return f"<Model of {self.instance.name!r}: {model_size(self._stated)}>"

    def _repr_markdown_(self) -> str:
        indices: dict[str, tuple[object, ...]] = {x.name: key for key, x in self.x.items()}
        indices |= {y.name: key for key, y in self.y.items()}
        return model_markdown(self.instance.name, self._stated, self._own, indices)

    def solve(self, time_limit: float | None = 60, *, fixing: bool = True) -> ModelSolution:
        """Solve with HiGHS for up to `time_limit` seconds. Rows of (7) are added to `problem` as they are broken.

        The solution's `status` ("optimal", "feasible", "infeasible" or "stopped"), `objective`, `bound` and `arcs`
        are about the model as stated. Its `result` is the checker's verdict under all the instance's rules.

        With `fixing`, a strengthened model of over ten customers is solved on `arcs_within` a guessed cost, which
        rises until the optimum is under it. That is skipped once the objective, or one of the model's own rows or
        variables, has been changed.

        >>> solution = Model(read_instance("example").first(3), omit=[5], vehicles=1).solve()
        >>> solution.status, solution.result.status
        ('optimal', 'violated')
        """
        run, solver = self._solver(time_limit)
        supervise(partial(solver.solve, fixing=fixing and self._only_gained_rows), run)
        bound, cost, tours, values = run.bound, run.cost, run.tours, solver.values
        result = Result(self.instance.name, "model", "unknown")
        if tours is not None:
            result = check_plan(self.instance, to_plan(self.instance, tours), "model")
        result = replace(result, seconds=run.elapsed, rounds=tuple(run.rounds), interrupted=run.interrupted)
        result = result.noting(*run.notes)
        if bound == math.inf:
            return ModelSolution("infeasible", None, None, (), result)
        arcs = tuple(key for key, x in self.x.items() if x.name in values)
        terms = [factor * values.get(x.name, 0.0) for x, factor in self.problem.objective.items()]
        if bound is not None and values and is_blurred(cost, cost_tolerance(terms)):
            status: Literal["feasible", "stopped"] = "feasible" if run.settled else "stopped"
            return ModelSolution(status, cost, despite_blur(bound), arcs, result.noting(BLURRED))
        return ModelSolution(
            "optimal" if run.settled else "stopped", None if tours is None else cost, bound, arcs, result
        )

    @property
    def _only_gained_rows(self) -> bool:
        return self._as_built is not None and self._as_built <= requirements(self.problem)

    def arcs_within(
        self, cost: float, time_limit: float | None = 60
    ) -> tuple[tuple[str, str, str, int], ...]:
        """The keys of the x that reduced-cost fixing leaves. No plan that costs at most `cost` uses another.

        It takes the strengthened form, with its objective, rows and variables unchanged; it may have more rows.
        After `time_limit` seconds, all keys are left.

        >>> model = Model(read_instance("example").first(5), plain=False)
        >>> len(model.arcs_within(265)) < len(model.x) / 4
        True
        """
        from hvrpcr.models.milp.fixing import Fixing

        if not self._only_gained_rows:
            raise InputError(
                "fixing takes plain=False, and the objective, rows and variables as they were built"
            )
        cutoff, unusable = number("cost", cost), set[str]()
        run = Run(Settings(time_limit).time_limit or math.inf)
        if self.x:
            supervise(lambda: unusable.update(Fixing(self._stated, run, cutoff or 1.0).unusable(cutoff)), run)
        return tuple(key for key, x in self.x.items() if x.name not in unusable)

    def lp_bound(self, time_limit: float | None = 60) -> float:
        """The bound of the linear relaxation with the rows of (7) that it breaks; infinite if it has no solution.

        After `time_limit` seconds, it is the best bound so far.

        >>> model = Model(read_instance("example").first(3), vehicles=1)
        >>> model.lp_bound() < model.solve().objective
        True
        """
        return self._relaxed(time_limit).bound or 0.0

    def lp_rounds(self, time_limit: float | None = 60) -> tuple[Round, ...]:
        """The solves behind `lp_bound`, within `time_limit` seconds.

        Each has its `bound`, its fractional `arcs` and the `subtours` in them.

        >>> model = Model(read_instance("example").first(3), vehicles=1)
        >>> model.lp_rounds()[-1].subtours
        ()
        """
        return tuple(self._relaxed(time_limit).rounds)

    def _relaxed(self, time_limit: float | None) -> Run:
        run, solver = self._solver(time_limit)
        supervise(solver.tighten_relaxation, run)
        return run

    def _solver(self, time_limit: float | None) -> tuple[Run, LazySolver]:
        objective = self.problem.objective
        signed = (cost < 0 or x.lowBound is None or x.lowBound < 0 for x, cost in objective.items() if cost)
        if self.problem.sense != LpMinimize or objective.constant or any(signed):
            raise InputError(
                "the objective must be minimised, and be a sum of terms that cannot be negative, with no constant"
            )
        run = Run(Settings(time_limit).time_limit or math.inf)
        return run, LazySolver(self._stated, run, self.instance)
