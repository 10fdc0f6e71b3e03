"""The options that turn a comparison into a paper's tables and figures."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from hvrpcr.cli.options import option, rate
from hvrpcr.cli.outputs import File
from hvrpcr.cli.wrapper import OptionGroup
from hvrpcr.problem.errors import InputError

if TYPE_CHECKING:
    from hvrpcr.validation.comparison import Comparison


@dataclass(frozen=True)
class Paper(OptionGroup):
    """What is shown of a comparison, and which files are made of it."""

    tables: Annotated[
        str | None, option("LIST", "Which to show: main, summary, tests, convergence, runs. Also for CSV.")
    ] = None
    group_by: Annotated[
        str | None,
        option("RULE", "Mean rows by size, folder, or what a regular expression finds in the names."),
    ] = None
    target: Annotated[str | None, option("GAP", "Report the time to this gap (default 1%).")] = None
    paper: Annotated[
        Path | None,
        option("FOLDER", "Write all tables and figures here, with a LaTeX document that shows them."),
    ] = None
    figures: Annotated[Path | None, option("FOLDER", "Write the batch's figures here, as PDF.")] = None
    save_best: Annotated[Path | None, option("FOLDER", "Save the plans that beat a best known cost.")] = None

    def vet(self) -> None:
        """Refuse a mistake before any work is spent."""
        from hvrpcr.formats.files import ensure_writable, made_folder
        from hvrpcr.validation.comparison import Comparison

        self.table_names()
        self.applied_to(Comparison((), {}))
        for folder in filter(None, (self.paper, self.figures, self.save_best)):
            ensure_writable(made_folder(folder) / "record.txt")

    def table_names(self) -> list[str] | None:
        from hvrpcr.report.batch.tables import table_names

        return None if self.tables is None else table_names(self.tables)

    def applied_to(self, comparison: "Comparison") -> "Comparison":
        target = comparison.target if self.target is None else gap("--target", self.target)
        return replace(comparison, group_by=self.group_by, target=target)

    def files(self, comparison: "Comparison") -> list[File]:
        from hvrpcr.report.batch.files import write_figures, write_new_best, write_paper

        return [
            File(self.save_best, partial(write_new_best, comparison)),
            File(self.figures, partial(write_figures, comparison)),
            File(self.paper, partial(write_paper, comparison)),
        ]


def gap(flag: str, text: str) -> float:
    share = rate(flag, text)
    if not share >= 0 or (share >= 1 and not text.endswith("%")):
        raise InputError(f"{flag} is {text}; write a percentage such as 2%, or a share below 1 such as 0.02")
    return share
