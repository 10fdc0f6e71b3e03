"""What went wrong in a batch, in a few lines however many runs there are."""

from collections import Counter

from hvrpcr.problem.result import Result
from hvrpcr.report.text import counted
from hvrpcr.validation.comparison import Comparison

_MOST_OF_A_KIND = 5


def remarks(comparison: Comparison) -> list[str]:
    """Warnings, failures and broken rules first; then the commonest notes."""
    counts, firsts = Counter[tuple[str, str, str]](), dict[tuple[str, str, str], Result]()
    for run in comparison:
        found = [("Warning", "", warning) for warning in run.warnings]
        found += [("Broke a rule", run.method, violation.kind) for violation in run.violations[:1]]
        found += [("Failed", run.method, run.error)] if run.error else []
        found += [
            ("Note", run.method, note) for note in run.notes if note != run.error and note not in run.warnings
        ]
        for remark in found:
            counts[remark] += 1
            firsts.setdefault(remark, run)
    lines = []
    for kind in ("Warning", "Failed", "Broke a rule", "Note"):
        own = [(remark, runs) for remark, runs in counts.most_common() if remark[0] == kind]
        most = _MOST_OF_A_KIND if kind == "Note" else 4 * _MOST_OF_A_KIND
        for (_, method, text), runs in own[:most]:
            first = firsts[kind, method, text]
            where = (
                f"on {first.instance}"
                if runs == 1
                else f"in {counted(runs, 'run')}, first on {first.instance}"
            )
            text = first.violations[0].message if kind == "Broke a rule" else text
            lines.append(f"{kind} ({f'{method} {where}'.strip()}): {text}")
        if len(own) > most:
            lines.append(f"... and {len(own) - most:,} more; --tables runs shows them all.")
    return lines
