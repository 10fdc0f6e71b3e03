"""The results of several methods, on a common footing."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from hvrpcr.problem.dataframes import dataframe
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import RESULT_VERSION, KeptCertificate, Result
from hvrpcr.validation.convergence import DEFAULT_TARGET, Pace, PaceSummary, pace_summaries, paces
from hvrpcr.validation.groups import grouping
from hvrpcr.validation.record import InstanceRecord, Record
from hvrpcr.validation.significance import Friedman, friedman, with_signed_ranks
from hvrpcr.validation.standings import Score, Standing
from hvrpcr.validation.statistics import Pairing, Summary, grouped, pairings, summaries

_HIGHEST_TARGET = 1.0
_RUN_COLUMNS = (
    *("instance", "method", "seed", "status", "cost", "lower_bound", "gap", "gap_to", "best_known"),
    *("gap_to_best_known", "vehicles", "seconds", "error"),
)


@dataclass(frozen=True)
class Comparison:
    """A result for each instance, method and seed. It can be iterated and indexed like `results`.

    instances: by name; empty for a comparison that was read from a store.
    skipped: why files in a folder or pattern could not be read.
    notes, interrupted: what to know about the whole batch, and whether Ctrl-C ended it.
    record: the command, machines, seeds, limits and hashes.
    group_by: how tables group the instances: "size", "folder", or a regular expression for part of the name.
    target: the gap whose time is reported, as a share.
    certificates: by instance, the file that was kept for its bound, its claim, and whether it is verified.

    >>> comparison = compare("example-small", ["sweep", "split"], bound_time=0)
    >>> [summary.method for summary in comparison.summaries()]
    ['sweep', 'split']
    """

    results: tuple[Result, ...]
    instances: Mapping[str, Instance] = field(repr=False)
    skipped: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    interrupted: bool = False
    record: Record = field(default_factory=Record, repr=False)
    group_by: str | None = None
    target: float = DEFAULT_TARGET
    certificates: Mapping[str, KeptCertificate] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if number("target", self.target) > _HIGHEST_TARGET:
            raise InputError(f"target is {self.target:g}, but is a share: write 0.02 for 2%")
        if self.group_by is not None:
            grouping(self.group_by)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, index: int) -> Result:
        return self.results[index]

    @property
    def by_instance(self) -> dict[str, list[Result]]:
        """The results under each instance's name."""
        return grouped(self.results, lambda result: result.instance)

    @cached_property
    def standings(self) -> list[Standing]:
        """For each instance, each method's best and mean cost, gap and time."""
        known = {name: InstanceRecord(name, len(own.customers)) for name, own in self.instances.items()}
        known |= {instance.name: instance for instance in self.record.instances}
        return [
            Standing(
                known.get(name) or InstanceRecord(name),
                {method: Score.of(own) for method, own in grouped(runs, lambda run: run.method).items()},
                self.certificates.get(name),
            )
            for name, runs in self.by_instance.items()
        ]

    @cached_property
    def paces(self) -> list[Pace]:
        """Each timed run's primal integral and time to the target."""
        return [pace for standing in self.standings for pace in paces(standing, self.target)]

    def summaries(self) -> list[Summary]:
        """Each method's gaps, for each kind of reference.

        >>> comparison = compare("example-small", ["sweep"], best_known={"example-small": 470.64})
        >>> round(comparison.summaries()[0].mean_gap, 2)
        0.14
        """
        return summaries(self.results)

    def pairings(self) -> list[Pairing]:
        """Each pair of methods, with Wilcoxon's test, Holm's correction and an effect size.

        >>> [pair] = compare("example-small", ["sweep", "split"], bound_time=0).pairings()
        >>> pair.first, pair.wins, pair.losses
        ('sweep', 0, 1)
        """
        return with_signed_ranks(pairings(self.results), self.standings)

    def friedman(self) -> Friedman | None:
        """Friedman's test and the mean ranks; None with fewer than three methods or two instances.

        >>> methods = {"sweep": "sweep", "again": "sweep", "split": "split"}
        >>> compare(["example", "example-small"], methods, bound_time=0).friedman().mean_ranks["split"]
        1.5
        """
        return friedman(self.standings)

    def convergence(self) -> list[PaceSummary]:
        """Each method's primal integral and time to the target.

        >>> [pace] = compare("example-small", ["split"], time_limit=30, bound_time=0).convergence()
        >>> pace.method, pace.reached_target
        ('split', 1)
        """
        return pace_summaries(self.paces, self.standings)

    def new_best(self) -> list[Result]:
        """The best run on each instance whose best known cost was beaten.

        >>> [run] = compare("example-small", ["split"], best_known={"example-small": 500}).new_best()
        >>> round(run.cost, 2)
        470.64
        """
        return [standing.new_best for standing in self.standings if standing.new_best]

    def to_dataframe(self) -> Any:
        """The runs as a DataFrame of pandas, a row for each.

        >>> compare("example-small", ["sweep", "split"], bound_time=0).to_dataframe()["method"].tolist()
        ['sweep', 'split']
        """
        runs = self.run_records()
        return dataframe(runs, list(runs[0]) if runs else _RUN_COLUMNS)

    def run_records(self) -> list[dict[str, Any]]:
        """A flat record for each run, with its figures unrounded."""
        instances = {standing.instance.name: standing.instance for standing in self.standings}
        timed = grouped(self.paces, lambda pace: (pace.instance, pace.method, pace.seed))
        records = []
        for run in self:
            own = timed.get((run.instance, run.method, run.seed))
            pace, instance = own.pop(0) if own else None, instances[run.instance]
            records.append(
                {name: getattr(run, name) for name in _RUN_COLUMNS}
                | {name: getattr(pace, name, None) for name in ("primal_integral", "time_to_target")}
                | {name: getattr(instance, name) for name in ("customers", "time_limit", "sha256")}
            )
        return records

    def _repr_html_(self) -> str:
        from hvrpcr.report.notebook import comparison_html

        return comparison_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The comparison as JSON data.

        >>> compare("example-small", ["sweep"], bound_time=0).to_dict()["results"][0]["method"]
        'sweep'
        """
        ranking, naming = self.friedman(), ("instance", "method", "seed", "cost", "best_known")
        return {
            "version": RESULT_VERSION,
            "results": [result.to_dict() for result in self.results],
            "summaries": list(map(asdict, self.summaries())),
            "pairings": list(map(asdict, self.pairings())),
            "friedman": asdict(ranking) if ranking else None,
            "convergence": {
                "target": self.target,
                "methods": list(map(asdict, self.convergence())),
                "runs": [pace._asdict() for pace in self.paces],
            },
            "new_best": [{name: getattr(run, name) for name in naming} for run in self.new_best()],
            "certificates": {name: asdict(kept) for name, kept in self.certificates.items()},
            "record": asdict(self.record),
            "skipped": list(self.skipped),
            "notes": list(self.notes),
            "interrupted": self.interrupted,
        }
