"""A node of the tree, and the tactics by which nodes are worked on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hvrpcr.models.routes.columns import Columns
from hvrpcr.models.routes.master import Basis
from hvrpcr.models.routes.node_log import NodeLog
from hvrpcr.models.routes.pricing import Pricer
from hvrpcr.models.routes.rows import Row
from hvrpcr.problem.distances import Floats


@dataclass(frozen=True)
class Tactics:
    """These trade time for time. None of them can make a bound wrong."""

    subset_rows: bool = True
    capacity_cuts: bool = True
    least_progress: float = 0.03  # a round of cuts must close this share of the gap
    early_branch_lift: float = 0.2  # a branch on a count that closes this share comes before any cut
    slow_pricing_seconds: float = 1.0  # once an exact pricing takes this long, nothing is added that slows it
    long_route: float = 15  # from so many stops on average, an LP on edges comes first
    edge_candidates: int = 30
    set_candidates: int = 15
    assignment_candidates: int = 10
    most_open_bytes: int = 1_500_000_000


@dataclass(eq=False)
class Node:
    bound: float
    rows: Sequence[Row]
    columns: Columns
    pricer: Pricer
    guess: Floats | None = None  # at the duals
    basis: Basis | None = None
    fixed_at: float = math.inf  # the gap at the last reduced-cost fixing
    may_cut: bool = True
    is_new_root: bool = False
    eased_times: int = 0
    depth: int = 0  # branches since the root, or since the routes were enumerated
    log: NodeLog | None = None  # for a certificate

    def __lt__(self, other: "Node") -> bool:
        return self.bound < other.bound

    @property
    def size_in_bytes(self) -> int:
        return (
            self.pricer.size_in_bytes
            + self.columns.stops.nbytes
            + 16 * len(self.columns)
            + 400 * len(self.rows)
        )
