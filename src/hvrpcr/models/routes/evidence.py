"""The tree's logs as a certificate's proof: only the steps that the claimed bound needs."""

import math
from collections.abc import Iterator

import numpy as np

from hvrpcr.models.routes import resources as named
from hvrpcr.models.routes.cutoff import Cutoff
from hvrpcr.models.routes.kernels.columns import ENTRIES, SUBSET, VEHICLES
from hvrpcr.models.routes.network import Network
from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
from hvrpcr.models.routes.node_log import Labelling, NodeLog, Step
from hvrpcr.models.routes.pricing import Pricer
from hvrpcr.models.routes.rows import Row, RowTable
from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.evidence import DEMAND, STOPS, Data, routes_row, weighing
from hvrpcr.problem.run import Run

# What a stated bound gives up to the verifier's rounding: shares of the cutoff, and of all duals together.
_MARGIN, _MARGIN_ON_DUALS = 1e-10, 1e-11
_DIGITS_OF_A_LOAD = 12
_TIMES = (named.CLOCK, named.DURATION, named.DEPARTURE)  # to the verifier, they are one resource


def root_log(arrays: Arrays, run: Run, cutoff: Cutoff, pricer: Pricer) -> NodeLog:
    """A log for the root, which the run keeps as evidence. A pool of all routes is an enumeration without duals."""
    labelled = pricer if isinstance(pricer, LabellingPricer) else LabellingPricer.of(arrays, run, Effort())
    evidence = TreeEvidence(arrays, cutoff, labelled.networks)
    if labelled is not pricer:
        evidence.root.fixed(0.0, RowTable(arrays, ()).prices(np.zeros(arrays.size)), labelled, pricer)
    run.keep(evidence)
    return evidence.root


class TreeEvidence:
    def __init__(self, arrays: Arrays, cutoff: Cutoff, networks: dict[int, Network]) -> None:
        self.root = NodeLog()
        self._arrays, self._cutoff, self._networks = arrays, cutoff, networks

    @property
    def bound(self) -> float:
        cutoff, logged = self._cutoff, self._logged_bound()
        if logged >= cutoff.ceiling == cutoff.value:
            return math.inf
        # Beyond the cutoff, a logged bound holds only for the plans that fixing has left.
        return cutoff.rounded_up(logged * (1 - _MARGIN)) if logged < cutoff.value else cutoff.proved_cost

    def _logged_bound(self) -> float:
        """The least, over the leaves, of the best bound on the way from the root."""
        least, waiting = math.inf, [(self.root, 0.0)]
        while waiting:
            log, bound = waiting.pop()
            split, bound = log.split, max([bound, *(step.bound for step in log.steps)])
            waiting += [(child, bound) for child in split.children] if split else []
            least = least if split else min(least, bound)
        return least

    def proof(self, bound: float) -> Data:
        arrays, writer = self._arrays, _StepWriter(self._arrays, self._networks)
        on_step = math.isinf(bound) or self._cutoff.rounded_up(bound) <= bound * (1 + _MARGIN)
        target = min(self._cutoff.for_cost(bound) if on_step else bound, self._logged_bound())
        steps = list(writer.steps(self.root, target))
        networks = map(self._networks.get, range(len(arrays.count)))
        return {
            "method": "tree",
            "cost_step": self._cutoff.step,
            "resources": [
                list(_resources(arrays, network).values()) if network else [] for network in networks
            ],
            "neighbourhoods": [list(map(list, sets[1:])) for sets in writer.neighbourhoods],
            "rows": [_row(arrays, row) for row in writer.rows],
            "steps": steps,
        }


class _StepWriter:
    """Numbers the rows and the neighbourhoods as steps first name them."""

    def __init__(self, arrays: Arrays, networks: dict[int, Network]) -> None:
        self._arrays = arrays
        self._names = {index: list(_resources(arrays, network)) for index, network in networks.items()}
        self.rows: dict[Row, int] = {}
        self.neighbourhoods: dict[tuple[tuple[int, ...], ...], int] = {}

    def steps(self, root: NodeLog, target: float) -> Iterator[Data]:
        """Depth first. A node ends at its first bound that reaches the target."""
        waiting = [root]
        while waiting:
            log = waiting.pop()
            for step in list(log.steps):
                if step.bound >= target:
                    yield self._priced(step._replace(kind="bound"), target)
                    break
                if step.kind != "bound":
                    yield self._priced(step, target)
            else:
                assert log.split
                row, children, orders = log.split
                if orders is not None:
                    yield {"step": "order", "routes": [[tour.type, *tour.stops] for tour in orders.tours()]}
                yield {"step": "branch", "row": self._number(row), "at_most": int(row.upper)}
                waiting += reversed(children)

    def _number(self, row: Row) -> int:
        """A row's sides are not written: the verifier derives them, or has them from a branch."""
        counted = Row(row.family, row.members, memory=row.memory, weights=row.weights)
        return self.rows.setdefault(counted, len(self.rows))

    def _priced(self, step: Step, target: float) -> Data:
        size, data = self._arrays.size, Data(step=step.kind)
        if step.kind != "bound":
            magnitude = float(np.abs(step.duals).sum())
            data["bound"] = step.bound - _MARGIN * target * (magnitude > 0) - _MARGIN_ON_DUALS * magnitude
        data["duals"] = step.duals[:size].tolist()
        duals = zip(step.rows, step.duals[size:].tolist(), strict=True)
        data["row_duals"] = [[self._number(row), dual] for row, dual in duals if dual]
        if step.labelling:
            data |= self._labelling(step.labelling) | (
                {"types": list(step.fixed_types)} if step.kind == "fix" else {}
            )
        return data

    def _labelling(self, labelling: Labelling) -> Data:
        sets = tuple(map(tuple, labelling.neighbourhoods))
        labels: list[Data | None] = [None] * len(self._arrays.count)
        for index, names in self._names.items():
            carried = sorted({names.index(_verifiers_name(name)) for name in labelling.carried[index]})
            labels[index] = {"carried": carried, "midpoint": round(labelling.midpoints[index], 3)}
        return {
            "neighbourhoods": self.neighbourhoods.setdefault(sets, len(self.neighbourhoods)),
            "labels": labels,
        }


def _verifiers_name(name: str) -> str:
    return "time" if name in _TIMES else name


def _resources(arrays: Arrays, network: Network) -> dict[str, Data | str]:
    found: dict[str, Data | str] = {}
    for resource in network.resources:
        name, parts, scale = _verifiers_name(resource.name), resource.parts, 1 / resource.unit
        if parts is None:
            found[name] = name
            continue
        if resource.measure not in (DEMAND, STOPS):
            scale = 10.0 ** (_DIGITS_OF_A_LOAD - math.ceil(math.log10(resource.limit or 1)))
            parts = np.rint(np.minimum(parts * scale, 2.0**52))
        limit = "least" if resource.is_shortfall else "most"
        found[name] = {"limit": limit} | weighing(arrays, resource.measure, scale, parts[1:])
    return found


def _row(arrays: Arrays, row: Row) -> Data:
    if row.family == VEHICLES:
        return routes_row(arrays, row.members)
    data: Data = {
        "counts": {ENTRIES: "entries", SUBSET: "pairs"}[row.family],
        "customers": sorted(row.members),
    }
    if row.weights:
        data["weights"] = list(row.weights)
    if 0 < len(row.memory) < arrays.size:
        data["memory"] = sorted(row.memory - row.members)
    return data
