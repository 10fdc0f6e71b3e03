"""Scenarios side by side, and which vehicles to own."""

from collections import Counter

from hvrpcr.app.trials import Trial, Trials
from hvrpcr.app.views.verdicts import View, percent_at_most, verdict_view
from hvrpcr.app.wording import without_flags
from hvrpcr.app.workspace import Workspace
from hvrpcr.problem.result import Result
from hvrpcr.report.svg import Map
from hvrpcr.report.text import amount, percent


def whatif_view(work: Workspace) -> View | None:
    if work.data.instance is None:
        return None
    scenarios, fleets = work.scenarios, work.fleets
    today, best = scenarios.trials[0].result, fleets.trials[0].result if fleets.trials else None
    cards = [
        {
            **_trial_view(trial, scenarios, today),
            "map": _map(trial),
        }
        for trial in scenarios.trials
    ]
    rows = [_trial_view(trial, fleets, best) for trial in fleets.trials]
    return {
        "scenarios": {**_progress(scenarios), "trials": cards},
        "fleets": {
            **_progress(fleets),
            "trials": rows,
            "answer": best and {**_answer(best), "warnings": without_flags(best.warnings)},
        },
    }


def standing(result: Result, reference: Result) -> str | None:
    """What the bounds prove about two optima, as opposed to the two plans that happened to be found."""
    if result.cost is None or reference.cost is None:
        return None
    slack = max(result.tolerance or 0, reference.tolerance or 0)
    if (result.lower_bound or 0) > reference.cost + slack:
        return "proved dearer"
    if (reference.lower_bound or 0) > result.cost + slack:
        return "proved cheaper"
    return "proved equal" if result.status == reference.status == "optimal" else "too close to call"


def _progress(trials: Trials) -> View:
    return {"running": bool(trials.waiting), "notice": trials.notice, "error": trials.error}


def _trial_view(trial: Trial, trials: Trials, reference: Result | None) -> View:
    stage = "solving" if trial in trials.waiting[:1] else "waiting" if trial in trials.waiting else "idle"
    view: View = {"name": trial.name, "stage": stage, "error": trial.error}
    if (result := trial.result) is None:
        return view
    view |= {"verdict": verdict_view(result), "fleet": _vehicles(result), "sure": _how_sure(result)}
    if result.feasible and result.cost is not None:
        view |= {"cost": result.cost, "bound": result.lower_bound}
        if reference and reference is not result and reference.feasible and reference.cost:
            more = result.cost - reference.cost
            more *= abs(more) > (reference.tolerance or 0)
            words = (
                f"{'+' if more > 0 else '−'}{amount(abs(more))} ({percent(abs(more) / reference.cost, 1)})"
            )
            view |= {
                "more": more,
                "difference": words if more else "the same",
                "standing": standing(result, reference),
            }
    return view


def _map(trial: Trial) -> str | None:
    if trial.instance and trial.result and trial.result.feasible:
        return Map(trial.instance).plan(trial.result)
    return None


def _vehicles(result: Result) -> str:
    used = Counter(str(route.vehicle_type) for route in result.routes if route.customers)
    return ", ".join(f"{count} × {name}" for name, count in sorted(used.items()))


def _how_sure(result: Result) -> str:
    if result.status in ("optimal", "infeasible"):
        return "Proved optimal" if result.feasible else "Proved to have no plan"
    if not result.feasible:
        return "No plan found, none ruled out"
    return "No bound yet" if result.gap is None else f"Within {percent_at_most(result.gap)} of optimal"


def _answer(best: Result) -> View:
    if not best.feasible:
        return {
            "status": best.status,
            "headline": "No fleet of these types has a plan yet.",
            "detail": _how_sure(best),
        }
    if best.status == "optimal":
        detail = "Proved: no other fleet of these types costs less."
    elif best.lower_bound is None:
        detail = "There is no bound yet on what another fleet could save."
    else:
        detail = (
            f"Not proved the best, but no fleet of these types can cost less than {amount(best.lower_bound)}."
        )
    return {
        "status": best.status,
        "headline": f"Own {_vehicles(best)}, at a cost of {amount(best.cost)}.",
        "detail": detail,
    }
