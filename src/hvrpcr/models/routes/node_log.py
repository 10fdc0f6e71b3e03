"""What was done at each node of the tree, as far as a certificate needs it."""

import math
from typing import Literal, NamedTuple

from hvrpcr.models.routes.branching import Branch
from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.network import FORWARD
from hvrpcr.models.routes.ng_pricing import LabellingPricer
from hvrpcr.models.routes.pricing import Pool, Pricer, depends_on_order
from hvrpcr.models.routes.rows import Prices, Row
from hvrpcr.problem.distances import Floats


class Labelling(NamedTuple):
    """How routes were priced. The verifier must carry as much, or it would meet routes that the duals ignore."""

    neighbourhoods: list[list[int]]
    carried: dict[int, list[str]]  # by type
    midpoints: dict[int, float]  # by type, as a share of the first resource

    @classmethod
    def of(cls, pricer: Pricer) -> "Labelling | None":
        if not isinstance(pricer, LabellingPricer):
            return None
        carried, midpoints = {}, {}
        for vehicle_type, network in pricer.networks.items():
            first = network.resources[0]
            used = pricer.shared.midpoints[vehicle_type] - first.least[FORWARD, 0]
            midpoints[vehicle_type] = min(max(float(used / first.span), 0), 1) if first.span > 0 else 0.5
            carried[vehicle_type] = [resource.name for resource in network.resources[: network.carried]]
        return cls(pricer.neighbourhoods.sets, carried, midpoints)


class Step(NamedTuple):
    """An exact pricing, and what was done with it."""

    kind: Literal["bound", "fix", "enumerate"]
    bound: float
    rows: tuple[Row, ...]
    duals: Floats
    labelling: Labelling | None
    fixed_types: tuple[int, ...] = ()


class Split(NamedTuple):
    at_most: Row  # the first child's branch
    children: list["NodeLog"]
    orders: Columns | None  # the pool, at the first branch in it that depends on the order of stops


class NodeLog:
    """Steps are only appended or bettered, so the log is valid at every moment."""

    def __init__(self, has_orders: bool = False) -> None:
        self.steps: list[Step] = []
        self.split: Split | None = None
        self._has_orders = has_orders

    def priced(self, bound: float, prices: Prices, pricer: Pricer) -> None:
        """Note a better bound. It takes the place of the last one, unless a fixing came between."""
        step = Step("bound", bound, prices.rows, prices.duals, Labelling.of(pricer))
        replaces = bool(self.steps) and self.steps[-1].kind == "bound"
        self.steps[len(self.steps) - replaces :] = [step]

    def fixed(self, bound: float, prices: Prices, before: Pricer, after: Pricer) -> None:
        step = Step("fix", bound, prices.rows, prices.duals, Labelling.of(before))
        if isinstance(before, LabellingPricer) and isinstance(after, LabellingPricer):
            changed = (
                index for index, network in before.networks.items() if after.networks[index] is not network
            )
            step = step._replace(fixed_types=tuple(changed))
        elif isinstance(before, LabellingPricer):
            step = step._replace(kind="enumerate")
        if after is not before and (step.fixed_types or isinstance(after, Pool)):
            self.steps.append(step)

    def branched(self, branch: Branch, pricer: Pricer) -> list["NodeLog"]:
        """A log for each row of the branch."""
        needs_orders = isinstance(pricer, Pool) and depends_on_order(branch[0]) and not self._has_orders
        logs = [NodeLog(self._has_orders or needs_orders) for _ in branch]
        first = int(math.isinf(branch[0].upper))
        orders = pricer.columns if isinstance(pricer, Pool) and needs_orders else None
        self.split = Split(branch[first], [logs[first], logs[1 - first]], orders)
        return logs
