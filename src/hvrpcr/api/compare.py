"""`compare`: methods side by side, and a paper's tables and figures of them."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hvrpcr.formats.files import PathLike
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.formats.tables.in_memory import as_file, is_in_memory
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.fields import whole_number
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.reading_options import TableLike
from hvrpcr.problem.result import Result
from hvrpcr.problem.settings import Settings
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.convergence import DEFAULT_TARGET

if TYPE_CHECKING:
    from hvrpcr.batch.best_known import BestKnown
    from hvrpcr.batch.solvers import MethodLike

Method = str | Callable[..., object]


def compare(
    instances: Instance | TableLike | Iterable[Instance | TableLike],
    methods: Sequence[Method] | Mapping[str, Method] | None = None,
    *,
    plans: Sequence[Plan | Result | TableLike] = (),
    time_limit: float | None = None,
    time_per_customer: float | None = None,
    seeds: int | Iterable[int] = 1,
    threads: int = 1,
    iterations: int | None = None,
    best_known: Mapping[str, float] | TableLike | None = None,
    bound_time: float | None = None,
    group_by: str | None = None,
    target: float = DEFAULT_TARGET,
    jobs: int = 1,
    scheduler: str | None = None,
    store: PathLike | None = None,
    certificates: PathLike | None = None,
) -> Comparison:
    """Run methods on instances, files, folders or patterns, each run in a process of its own.

    methods: ours by name, functions, "NAME=FILE.py:FUNCTION(KEY=VALUE)", commands with {instance} and {plan},
        or folders of plans; a dictionary names them. By default, ours that suit the size.
    plans: finished plans to check beside them.
    time_limit, time_per_customer: each run gets the first, and the second for each customer.
    threads, iterations: for each run, as in `solve`.
    seeds: a list, or how many to use from 0 on.
    best_known: a cost for each instance's name, or a table with the columns instance and cost;
        by default, a folder's own best-known.csv.
    bound_time: the seconds that `exact` gets for a bound; by default, only where nothing else gives a gap.
    group_by: mean rows by "size", "folder", or what a regular expression finds in the names.
    target: the gap whose time is reported, as a share.
    jobs, scheduler: runs at a time on this machine, or the address of a Dask scheduler.
    store: a file that keeps every run. Trouble with it or with the cluster goes to the logger "hvrpcr".
    certificates: a folder. A further run of `exact` leaves a certificate there for each instance's bound, which
        is then verified.

    >>> [result.method for result in compare("example-small", {"theirs": "sweep"}, bound_time=0)]
    ['theirs']
    """
    from hvrpcr.batch.benchmark import Benchmark
    from hvrpcr.batch.best_known import BestKnown
    from hvrpcr.batch.dispatch import Batch
    from hvrpcr.batch.instance_files import find_instances

    Comparison((), {}, group_by=group_by, target=target)  # a mistake is refused before any work is spent
    sources = [read_instance(each) if is_in_memory(each) else each for each in _several(instances)]
    beside, tables = BestKnown.found_in(sources)
    entries, skipped = find_instances(
        sources,
        read_instance,
        [*tables, *([best_known] if isinstance(best_known, str | os.PathLike) else [])],
    )
    benchmark = Benchmark(
        _listed(methods),
        _several(plans),
        Settings(time_limit, 0, threads, iterations),
        tuple(seeds if isinstance(seeds, Iterable) else range(whole_number("seeds", seeds))),
        beside if best_known is None else _best_known(best_known),
        bound_time,
        time_per_customer,
        certificates=None if certificates is None else Path(certificates),
    )
    comparison = benchmark.run(entries, Batch(jobs, scheduler, store or False, _log_alerts), skipped)
    return replace(comparison, group_by=group_by, target=target)


def read_comparison(
    store: PathLike,
    *,
    batch: int | None = None,
    best_known: Mapping[str, float] | TableLike | None = None,
    group_by: str | None = None,
    target: float = DEFAULT_TARGET,
) -> Comparison:
    """The last batch that `compare` kept in a store, or the one numbered `batch` from 1. Nothing is run.

    `best_known` replaces the costs that the batch had. `group_by` and `target` are as for `compare`.

    >>> ran = compare("example-small", ["sweep"], bound_time=0, store="runs.sqlite")
    >>> read_comparison("runs.sqlite")[0].cost == ran[0].cost
    True
    """
    from hvrpcr.batch.stored_comparison import stored_comparison

    comparison = stored_comparison(store, batch, _best_known(best_known))
    return replace(comparison, group_by=group_by, target=target)


def write_paper(comparison: Comparison, folder: PathLike) -> list[str]:
    """Write a comparison's tables as LaTeX, Markdown and CSV, and its figures as PDF, into a folder.

    results.tex shows them all, and plans that beat a best known cost go to new-best/.
    Returns sentences on what was written.

    >>> written = write_paper(compare("example-small", ["sweep", "split"], bound_time=0), "paper")
    """
    from hvrpcr.report.batch import files

    if not isinstance(comparison, Comparison):
        raise InputError(f"expected a Comparison, not {shown(comparison)}")
    return files.write_paper(comparison, Path(folder))


def _several(given: Any) -> list[Any]:
    is_one = isinstance(given, str) or is_in_memory(given) or not isinstance(given, Iterable)
    return [given] if is_one else list(given)


def _listed(
    methods: Sequence[Method] | Mapping[str, Method] | Method | None,
) -> "Sequence[MethodLike] | None":
    from hvrpcr.batch.method_syntax import split_methods

    if isinstance(methods, Mapping):
        return list(methods.items())
    return split_methods(methods) if isinstance(methods, str) else [methods] if callable(methods) else methods


def _best_known(source: Mapping[str, float] | TableLike | None) -> "BestKnown":
    from hvrpcr.batch.best_known import BestKnown

    if source is None or isinstance(source, Mapping):
        return BestKnown(source)
    return BestKnown.read(as_file(source, "best_known"))


def _log_alerts(event: object) -> None:
    from hvrpcr.batch.events import Alert

    if isinstance(event, Alert):
        logging.getLogger("hvrpcr").warning("%s", event)
