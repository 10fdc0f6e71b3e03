"""Checks a certificate's claim: the plan and its cost, and then the proof of the bound."""

import time
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from .document import (
    KEYS,
    VERSION,
    NotACertificate,
    Rejected,
    checking,
    number,
    record,
    require,
    shown,
    whole,
)
from .fleet import merged
from .plan import checked_costs, tolerance
from .problem import ENDLESS, Problem, fine

# Each module's `prove` shows that no plan costs less than a cutoff. Only some need Numba, which is slow to load.
METHODS = {"counting": ".counting", "cheap": ".cheap", "q-routes": ".q_routes", "tree": ".tree"}
STATUSES = ("optimal", "feasible", "infeasible", "unknown")


class Verification(NamedTuple):
    """What the verifier found. `status`, `cost` and `lower_bound` are the certificate's claim.

    verified: whether the claim holds.
    reason: if it is rejected, the step that fails.
    seconds: the wall time.

    >>> result = solve("example-small", "sweep", certificate="plan.json")
    >>> print(verify("plan.json"))
    Verified: the plan is feasible and costs 536.623028297.
    """

    verified: bool
    status: str
    cost: float | None
    lower_bound: float | None
    reason: str | None
    seconds: float

    def __bool__(self) -> bool:
        return self.verified

    def __str__(self) -> str:
        claim = claim_in_words(self.status, self.cost, self.lower_bound)
        return (
            f"Verified: {claim}." if self.verified else f"Rejected: {self.reason}.\nThe claim was: {claim}."
        )


def claim_in_words(status: str, cost: float | None, bound: float | None) -> str:
    parts = [] if cost is None else [f"the plan is feasible and costs {cost:.12g}"]
    if status in ("optimal", "infeasible"):
        parts.append("it is optimal" if status == "optimal" else "the instance has no plan")
    elif bound is not None:
        parts.append(f"no plan costs less than {bound:.12g}")
    return ", and ".join(parts) or "nothing, as there is neither a plan nor a bound"


def verify(certificate: Any, progress: Callable[[str], None] = lambda text: None) -> Verification:
    """Judge a certificate's JSON data. `progress` is told often what is being checked."""
    started, reason = time.perf_counter(), None
    claim = stated_claim(certificate)
    with checking("its instance", NotACertificate):
        problem = Problem(certificate["instance"])
    try:
        _check(problem, certificate, progress, *claim)
    except Rejected as rejection:
        reason = str(rejection)
    return Verification(reason is None, *claim, reason, time.perf_counter() - started)


def stated_claim(certificate: Any) -> tuple[str, float | None, float | None]:
    """The status, the cost and the lower bound, of data that has the outline of a certificate."""
    if not isinstance(certificate, dict) or certificate.keys() != set(KEYS):
        raise NotACertificate(f"a certificate is a JSON object with just the keys {', '.join(KEYS)}")
    with checking("its version", NotACertificate):
        require(whole(certificate["version"]) == VERSION, f"this verifier reads only version {VERSION}")
    with checking("its claim", NotACertificate):
        claim = record(certificate["claim"], "status cost lower_bound")
        require(claim["status"] in STATUSES, f"the status {shown(claim['status'])} is unknown")
        cost, bound = (number(claim[key]) if key in claim else None for key in ("cost", "lower_bound"))
    return claim["status"], cost, bound


def _check(
    problem: Problem,
    certificate: Any,
    progress: Callable[[str], None],
    status: str,
    cost: float | None,
    bound: float | None,
) -> None:
    has_plan = status in ("optimal", "feasible")
    agree = has_plan == (certificate["plan"] is not None) == (cost is not None)
    require(
        agree, "the claim: a plan and its cost go with the statuses optimal and feasible, and only with them"
    )
    cutoff = fine(bound or 0)
    slack = min(cutoff // 10**9, max(fine(0.005), cutoff >> 49))
    if cost is not None:
        progress("The plan")
        with checking("the plan"):
            costs = checked_costs(problem, certificate["plan"])
            total, slack = sum(costs), min(tolerance(costs), cutoff // 10**9)
            require(
                abs(total - fine(cost)) <= tolerance(costs),
                f"it costs {total / fine(1):.15g}, not {cost:.15g}",
            )
            require(cutoff - slack <= total, "it costs less than the lower bound")
            require(
                status != "optimal" or bound == cost, "it is called optimal, but the bound is not its cost"
            )
        cutoff = max(cutoff, total) if status == "optimal" else cutoff
    cutoff = ENDLESS if status == "infeasible" else cutoff - slack
    if cutoff > 0:  # no cost is negative
        with checking("the proof"):
            proof = certificate["proof"]
            require(proof, "there is none")
            method = import_module(METHODS[proof["method"]], __package__)
            method.prove(problem, merged(problem, proof["types"]), proof, cutoff, progress)
