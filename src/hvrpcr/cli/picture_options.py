"""The options that draw a result."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from hvrpcr.cli.options import option
from hvrpcr.cli.outputs import File
from hvrpcr.cli.wrapper import OptionGroup

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.result import Result
    from hvrpcr.validation.comparison import Comparison


@dataclass(frozen=True)
class Pictures(OptionGroup):
    """The files that show a result."""

    plot: Annotated[Path | None, option("FILE", "Draw the routes: .png, .svg or .pdf.")] = None
    report: Annotated[
        Path | None, option("FILE", "Write a self-contained .html page, with a sheet for each driver.")
    ] = None

    def vet(self) -> None:
        """Refuse a bad destination before any work is spent."""
        from hvrpcr.formats.files import suffix_among

        if self.plot:
            suffix_among(self.plot, (".png", ".svg", ".pdf"), "a plot")
        if self.report:
            suffix_among(self.report, (".html", ".htm"), "a report")

    def of_result(self, instance: "Instance", result: "Result") -> list[File]:
        return self._files(
            lambda page: page.result_page(instance, result),
            lambda figures: figures.result_figure(instance, result),
        )

    def comparison_files(self, comparison: "Comparison") -> list[File]:
        return self._files(
            lambda page: page.comparison_page(comparison),
            lambda figures: figures.comparison_figure(comparison),
        )

    def _files(self, make_page: Callable[[Any], str], make_figure: Callable[[Any], Any]) -> list[File]:
        def write_report(path: Path) -> None:
            from hvrpcr.formats.files import write_whole
            from hvrpcr.report import page

            write_whole(path, make_page(page))

        def write_plot(path: Path) -> list[str]:
            from hvrpcr.report import figures

            return figures.save_figure(make_figure(figures), path)

        return [File(self.report, write_report), File(self.plot, write_plot)]
