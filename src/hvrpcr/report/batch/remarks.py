"""What went wrong in a batch, in a few lines however many runs there are."""

from collections import defaultdict
from collections.abc import Sequence

from hvrpcr.problem.result import Result
from hvrpcr.validation.comparison import Comparison

_MOST_SHOWN = {"Warning": 20, "Failed": 20, "Broke a rule": 20, "Note": 5}


def remarks(comparison: Comparison) -> list[str]:
    """Warnings, failures and broken rules first; then the commonest notes."""
    alike = defaultdict[tuple[str, str, str], list[Result]](list)
    for run in comparison:
        for violation in run.violations[:1]:
            alike["Broke a rule", run.method, violation.kind].append(run)
        if run.error:
            alike["Failed", run.method, run.error.replace(f" {run.instance}", "")].append(run)
        for note in dict.fromkeys((*run.warnings, *run.notes)):
            if note != run.error:
                alike["Warning" if note in run.warnings else "Note", "", note].append(run)
    lines = []
    for kind, most in _MOST_SHOWN.items():
        own = sorted(
            (remark for remark in alike if remark[0] == kind), key=lambda remark: -len(alike[remark])
        )
        for remark in own[:most]:
            runs = alike[remark]
            text = _in_full(remark, runs[0])
            lines.append(f"{kind} ({_where(runs, len(comparison))}): {text}")
        if len(own) > most:
            lines.append(f"... and {len(own) - most:,} more; --tables runs shows them all.")
    return lines


def _in_full(remark: tuple[str, str, str], first: Result) -> str:
    kind, _, text = remark
    if kind == "Broke a rule":
        return first.violations[0].message
    return first.error if kind == "Failed" and first.error else text


def _where(runs: Sequence[Result], total: int) -> str:
    methods = ", ".join(dict.fromkeys(run.method for run in runs))
    if len(runs) == 1:
        return f"{methods} on {runs[0].instance}"
    return (
        "every run" if len(runs) == total else f"{methods} in {len(runs):,} runs, first on {runs[0].instance}"
    )
