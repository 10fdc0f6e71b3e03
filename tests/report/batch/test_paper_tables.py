"""The tables and figures of a paper, and that a real LaTeX sets them within the page."""

import csv
import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from builders import EXAMPLE
from invented_runs import comparison_of, invented, run_of

from hvrpcr import Comparison, check, write_paper
from hvrpcr.report.batch.main_table import main_table
from hvrpcr.report.batch.output import comparison_text
from hvrpcr.report.batch.page import batch_html
from hvrpcr.validation.record import InstanceRecord, Record

HOSTILE = [
    "a_b&c%d#e$f{g}h~i^j\\k",
    "서울-é-ß-λ-ą-ï-😀",
    '[x]*--"q" <b>|`',
    "\\undefined\n\\end{document}^^M",
    "W" * 400,
    "=1+1",
]
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")


def shown(table):
    return [[f"<{cell.text}>" * cell.bold or cell.text for cell in row] for row in table.rows]


def test_the_main_table():
    costs = {"a": [[100, 104], [110, 110]], "b": [[101, 101], [99, None]], "once": [100, 120]}
    table = main_table(comparison_of(costs))
    assert [column.title for column in table.columns[:5]] == [
        "instance",
        "n",
        "best known",
        "a best",
        "a mean",
    ]
    assert [" ".join(filter(None, row[3:])) for row in shown(table)] == [
        "<100.00> 102.00 2.00 1.00 101.00 101.00 1.00 1.00 <100.00> <0.00> 1.00",
        "110.00 <110.00> <10.00> 1.00 <99.00> 99.00 -1.00 1.00 120.00 20.00 1.00",
        "<105.00> <106.00> <6.00> 1.00 - - - - 110.00 10.00 1.00",
        "4/4 3/4 2/2",
    ]
    assert [cell.marks for cell in table.rows[1][7:11]] == ["+", "†", "†", "†"]


def test_a_plan_that_came_late_is_pointed_out():
    runs = run_of("prompt", "i", 101, seconds=10.5), run_of("slow", "i", 100, seconds=13)
    record = Record(instances=(InstanceRecord("i", time_limit=10),))
    assert main_table(Comparison(runs, {}, record=record)).notes == [
        "Time limit: 10 s. It was passed by slow in 1 run."
    ]


def test_only_a_proof_or_the_table_s_unrefuted_word_marks_an_optimum():
    def unlisted(name, bound):
        return run_of("a", name, 100, best_known=None).with_bound(bound)

    runs = [run_of("a", "said", 101), run_of("a", "unsaid", 100), run_of("a", "wrong", 90)]
    runs += [unlisted("x bounded", 95), unlisted("y proved", 100), run_of("a", "z rounded", 99.996)]
    said = tuple(InstanceRecord(name, proved_optimal=True) for name in ("said", "wrong"))
    comparison = Comparison(tuple(runs), {}, record=Record(instances=said))
    rows = main_table(comparison).rows
    assert [row[2].marks + "/" + row[3].marks for row in rows[:6]] == ["*/", "/", "/+", "b/", "*/*", "/"]
    assert [row[0].text for row in rows[6:]] == [
        "mean (best known: 4)",
        "mean (lower bound: 1)",
        "mean (optimum: 1)",
    ]
    assert [run.instance for run in comparison.new_best()] == ["wrong"]


@pytest.mark.parametrize(
    ("rule", "labels"),
    [
        ("size", ["n = 50", "n = 75", "n = 100"]),
        ("_(hd|fsm)", ["fsm", "hd", "others"]),
        (r"c\d+", ["c9", "c10"]),
    ],
)
def test_mean_rows_by_group(rule, labels):
    comparison = replace(invented(["a"], ["c10_hd", "c9_fsm", "c9_hd", "c9"], seeds=1), group_by=rule)
    names = [row[0].text for row in main_table(comparison).rows]
    assert names[:4] == ["c9", "c9_fsm", "c9_hd", "c10_hd"]
    assert [name.removeprefix("mean, ") for name in names if name.startswith("mean")] == [*labels, "all"]


def test_every_style_carries_the_same_tables():
    comparison = invented(["a", "b", "c"], list("uvwxyz"))
    names = ["main", "summary", "tests", "convergence"]
    latex, markdown, text = (comparison_text(comparison, style) for style in ("latex", "markdown", "table"))
    sheet = list(csv.reader(io.StringIO(comparison_text(comparison, "csv", names))))
    assert re.findall(r"\\label\{tab:(\w+)\}", latex) == names
    assert (markdown.count("\n| ---"), sheet.count([])) == (4, 3)
    for row, cells in zip(main_table(comparison).rows[:6], sheet[1:], strict=False):
        assert [float(cell) for cell in cells[1:11]] == [cell.value for cell in row[1:11]]
        assert all(cell.text in style for cell in row for style in (latex, markdown, text) if cell.value)


def typeset(folder, name="results"):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    ended = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / f"{name}.log").read_text(errors="replace")
    assert ended.returncode == 0, log[-1500:]
    assert not re.search(r"Overfull|Float too large|Missing character", log), log[-1500:]
    return log


@needs_latex
@pytest.mark.parametrize(
    ("methods", "instances", "kind"),
    [
        (
            ["search", "heuristics/pyvrp_adapter.py:solve", "savings"],
            [f"c100_{n}fsmfd" for n in range(36)],
            "table",
        ),
        (["a", "b"], [f"i{n}" for n in range(150)], "longtable"),
        (HOSTILE[:2], HOSTILE, "table"),
        (HOSTILE, [*HOSTILE, *"abc"], "longtable"),
    ],
    ids=["wide", "long", "hostile", "many hostile"],
)
def test_latex_sets_the_tables_within_the_page(tmp_path, methods, instances, kind):
    comparison = invented(methods, instances)
    comparison = replace(comparison, record=replace(comparison.record, command=HOSTILE[3] * 9000))
    tables = comparison_text(comparison, "latex")
    kinds = re.findall(r"^\\begin\{(table|longtable)\}", tables, re.MULTILINE)
    assert (len(kinds), kinds[0], tables.count(r"\caption{"), r"\hline" in tables) == (4, kind, 4, False)
    # Tables are centred without a warning however wide they are, so LaTeX is asked for their widths.
    probe = r"\renewcommand{\makebox}[2][]{\sbox0{#2}\typeout{width \the\wd0}\hbox to #1{\hss\usebox0\hss}}"
    document = r"\documentclass{article}\usepackage{booktabs,longtable}%s\begin{document}%s\end{document}"
    (tmp_path / "a.tex").write_text(document % (probe, tables), encoding="utf-8")
    widths = list(map(float, re.findall(r"^width ([\d.]+)pt", typeset(tmp_path, "a"), re.MULTILINE)))
    for columns in re.findall(
        r"\\gdef \\LT@\w+ \{(.*)", (tmp_path / "a.aux").read_text(errors="replace").replace("\n\\LT", "\\LT")
    ):
        widths.append(sum(map(float, re.findall(r"([\d.]+)pt", columns))))
    assert len(widths) == 4
    assert max(widths) < 485


@needs_latex
def test_the_paper_s_folder_compiles_with_its_figures(tmp_path):
    write_paper(invented(["_a $x$", "é", "\\frac{"], HOSTILE), tmp_path)
    log = typeset(tmp_path)
    for name in ("profile", "gaps", "size", "convergence"):
        assert f"{name}.pdf" in log
        assert b"Type3" not in (tmp_path / f"{name}.pdf").read_bytes()


def test_the_page_has_the_figures_and_names_stay_text():
    page = batch_html(invented(["<script>", "서울"], ["<b>", "x", "y"]))
    assert (page.count("<svg"), "<script>" in page, "<b>" in page, "http" in page) == (4, False, False, False)


def test_a_batch_without_any_plan_still_has_its_paper(tmp_path):
    write_paper(comparison_of({name: [None] * 3 for name in "abc"}), tmp_path)
    assert "0/3" in (tmp_path / "tables.md").read_text(encoding="utf-8")


def test_new_best_plans_are_saved_and_every_output_has_the_record(cli):
    Path("known.csv").write_text("instance,cost,proved_optimal\nexample,1000,no\nexample-small,470.64,yes\n")
    batch = ["compare", "example", "example-small", "--methods", "sweep", "--best-known", "known.csv"]
    batch += ["--time-limit", 7, "--store", "runs.db"]
    status, out, err = cli(*batch, "--save-best", "best", "-o", "out.json")
    assert (status, "New best cost on example: 975.04" in err) == (0, True)
    assert sorted(path.name for path in Path("best").iterdir()) == ["example.json", "example.sol"]
    assert [round(check(EXAMPLE, path).cost, 2) for path in Path("best").iterdir()] == [975.05] * 2
    record = json.loads(Path("out.json").read_text())["record"]
    assert [instance["proved_optimal"] for instance in record["instances"]] == [False, True]
    facts = [
        "hvrpcr compare example example-small --methods sweep",
        "time limit 7 s; seed 0; 1 thread",
        "numpy",
    ]
    facts += [record["machines"][0]["processor"], record["instances"][1]["sha256"][:12]]
    styles = [["--format", style] for style in ("latex", "markdown", "csv")] + [
        ["--format", "csv", "--tables", "main"]
    ]
    for text in (out, *(cli(*batch, *style).out for style in styles)):
        assert [fact for fact in facts if fact not in text] == []


@pytest.mark.parametrize(
    "option", [["--tables", "mian"], ["--group-by", "("], ["--target", "5"], ["--time-per-customer", "0"]]
)
def test_a_bad_option_is_refused_before_anything_runs(cli, option):
    assert cli("compare", "example", *option)[:2] == (2, "")
