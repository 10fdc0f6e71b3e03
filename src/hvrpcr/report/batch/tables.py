"""Which tables a comparison has, and which are shown unless the user chooses."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from hvrpcr.problem.errors import unknown_name
from hvrpcr.report.batch.main_table import main_table
from hvrpcr.report.batch.run_table import method_table
from hvrpcr.report.batch.statistics_tables import convergence_table, summary_table, tests_table
from hvrpcr.report.paper_table import PaperTable
from hvrpcr.validation.comparison import Comparison

_MAKERS: dict[str, Callable[[Comparison], Iterable[PaperTable | None]]] = {
    "main": lambda comparison: [main_table(comparison)],
    "summary": lambda comparison: [summary_table(comparison)],
    "tests": lambda comparison: [tests_table(comparison)],
    "convergence": lambda comparison: [convergence_table(comparison)],
    "runs": lambda comparison: (
        PaperTable.of(method_table(runs)) for runs in comparison.by_instance.values()
    ),
}
_SUMMARISED_FROM = 3  # runs of one method
_MOST_INSTANCES_LISTED, _MOST_RUNS_LISTED = 2, 100


def table_names(text: str) -> list[str]:
    """From a list such as main,tests."""
    names = [name.strip().lower() for name in text.split(",")]
    for name in names:
        if name not in _MAKERS:
            raise unknown_name("table", name, _MAKERS)
    return list(dict.fromkeys(names))


def is_summarised(comparison: Comparison) -> bool:
    return max(Counter(result.method for result in comparison).values(), default=0) >= _SUMMARISED_FROM


def lists_runs(comparison: Comparison) -> bool:
    """On a screen, a look at one or two instances shows every run in place of the main table."""
    return len(comparison.standings) <= _MOST_INSTANCES_LISTED and len(comparison) <= _MOST_RUNS_LISTED


def usual_tables(comparison: Comparison, *, for_paper: bool) -> list[str]:
    glance, summarised = not for_paper and lists_runs(comparison), is_summarised(comparison)
    shown = {
        "runs": glance,
        "main": not glance,
        "summary": summarised,
        "tests": summarised and not glance and len(comparison.standings) > 1,
        "convergence": summarised and (for_paper or any(run.convergence for run in comparison)),
    }
    return [name for name, wanted in shown.items() if wanted]


def comparison_tables(comparison: Comparison, names: Sequence[str] | None = None) -> list[PaperTable]:
    names = names or usual_tables(comparison, for_paper=False)
    return [table for name in names for table in _MAKERS[name](comparison) if table]


def summary_tables(comparison: Comparison) -> list[PaperTable]:
    """Those that are about the batch as a whole."""
    names = [name for name in usual_tables(comparison, for_paper=False) if name != "runs"]
    return comparison_tables(comparison, names) if names else []
