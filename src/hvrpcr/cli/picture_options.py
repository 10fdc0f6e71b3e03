"""The options that draw a result."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from hvrpcr.cli.options import OptionGroup, option

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.result import Result
    from hvrpcr.validation.comparison import Comparison


@dataclass(frozen=True)
class Pictures(OptionGroup):
    """The files that show a result."""

    plot: Annotated[Path | None, option("FILE", "Draw the routes: .png, .svg or .pdf.")] = None
    report: Annotated[Path | None, option("FILE", "Write a self-contained .html page.")] = None

    def vet(self) -> None:
        """Refuse a bad destination before any work is spent."""
        from hvrpcr.formats.writing import suffix_among

        if self.plot:
            suffix_among(self.plot, (".png", ".svg", ".pdf"), "a plot")
        if self.report:
            suffix_among(self.report, (".html", ".htm"), "a report")

    def of_result(self, instance: "Instance", result: "Result") -> None:
        self._write(
            lambda page: page.result_page(instance, result),
            lambda figures: figures.result_figure(instance, result),
        )

    def of_comparison(self, comparison: "Comparison") -> None:
        self._write(
            lambda page: page.comparison_page(comparison),
            lambda figures: figures.comparison_figure(comparison),
        )

    def _write(self, make_page: Callable[[Any], str], make_figure: Callable[[Any], Any]) -> None:
        if self.report:
            from hvrpcr.formats.files import write_whole
            from hvrpcr.report import page

            write_whole(self.report, make_page(page))
        if self.plot:
            from hvrpcr.report import figures, terminal

            for note in figures.save_figure(make_figure(figures), self.plot):
                terminal.notify(note)
