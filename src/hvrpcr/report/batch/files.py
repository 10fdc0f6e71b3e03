"""Writes a comparison's figures, its new best plans, or all that a paper's results section needs."""

from pathlib import Path

from hvrpcr.formats.files import distinct_stems, made_folder, write_whole
from hvrpcr.formats.json_format import dump_json
from hvrpcr.formats.writing import write_result
from hvrpcr.report.batch.output import comparison_text, tables_csv
from hvrpcr.report.batch.record_text import machine_in_words, record_lines, settings_in_words
from hvrpcr.report.batch.tables import comparison_tables, usual_tables
from hvrpcr.report.latex.escaping import FALLBACK, breakable
from hvrpcr.report.latex.tables import PACKAGES
from hvrpcr.report.text import counted, printable
from hvrpcr.validation.comparison import Comparison


def write_paper(comparison: Comparison, folder: Path) -> list[str]:
    """Returns sentences on what was written, as the others here do."""
    made_folder(folder)
    styles = {"tables.tex": "latex", "tables.md": "markdown", "runs.csv": "csv", "results.json": "json"}
    for name, style in styles.items():
        write_whole(folder / name, comparison_text(comparison, style))
    for table in comparison_tables(comparison, usual_tables(comparison, for_paper=True)):
        write_whole(folder / f"{table.name}.csv", tables_csv(comparison, [table]))
    captions, notices = _write_figures(comparison, folder)
    write_whole(
        folder / "figures.tex", "\n".join(_figure(name, caption) for name, caption in captions.items())
    )
    write_whole(folder / "results.tex", _document(comparison))
    notices += write_new_best(comparison, folder / "new-best") if comparison.new_best() else []
    return [*notices, f"Wrote the tables and figures to {folder}; there, `pdflatex results` shows them all."]


def write_figures(comparison: Comparison, folder: Path) -> list[str]:
    captions, notices = _write_figures(comparison, made_folder(folder))
    names = ", ".join(f"{name}.pdf" for name in captions)
    return [
        *notices,
        f"Wrote {names} to {folder}." if names else "No run gave a plan, so there are no figures.",
    ]


def _write_figures(comparison: Comparison, folder: Path) -> tuple[dict[str, str], list[str]]:
    from matplotlib import rc_context

    from hvrpcr.report.batch.figures import CAPTIONS, STYLE, batch_figures
    from hvrpcr.report.figures import save_figure

    write_whole(
        folder / "record.txt", "".join(f"{printable(line)}\n" for line in record_lines(comparison.record))
    )
    with rc_context(STYLE):
        figures = batch_figures(comparison)
        notices = [
            note for name, figure in figures.items() for note in save_figure(figure, folder / f"{name}.pdf")
        ]
    return {name: CAPTIONS[name] for name in figures}, notices


def write_new_best(comparison: Comparison, folder: Path) -> list[str]:
    """Each under its instance's name, so that the folder can be checked, or compared as a method."""
    if not (runs := comparison.new_best()):
        return ["No best known cost was beaten, so no plan was saved."]
    made_folder(folder)
    notices = []
    for run, stem in zip(runs, distinct_stems(run.instance for run in runs), strict=True):
        write_whole(folder / f"{stem}.json", dump_json(run.to_dict()))
        if instance := comparison.instances.get(run.instance):
            notices += write_result(instance, run, folder / f"{stem}.sol")
    return [*notices, f"Saved {counted(len(runs), 'new best plan')} in {folder}."]


def _figure(name: str, caption: str) -> str:
    return "\n".join(
        [
            r"\begin{figure}[htbp]",
            rf"\centering\includegraphics{{{name}.pdf}}",
            rf"\caption{{{breakable(caption)}}}\label{{fig:{name}}}",
            "\\end{figure}\n",
        ]
    )


def _document(comparison: Comparison) -> str:
    record = comparison.record
    setting = [f"Machine: {machine_in_words(machine)}." for machine in record.machines]
    setting += [f"Settings: {words}." for words in [settings_in_words(record)] if words]
    lines = [
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=2cm]{geometry}",
        rf"{PACKAGES}\usepackage{{graphicx}}",
        FALLBACK,
        r"\begin{document}",
        r"\section*{Computational results}",
        r"\begin{flushleft}",
        *map(breakable, setting),
        r"\end{flushleft}",
        r"\input{tables}\clearpage",
        r"\input{figures}",
        "\\end{document}\n",
    ]
    return "\n".join(lines)
