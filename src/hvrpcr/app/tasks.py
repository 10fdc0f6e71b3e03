"""What the solver's process does. Each task sends its results as it gets them."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from hvrpcr.api.plans import check, solve
from hvrpcr.app.worker import Send
from hvrpcr.formats.certificates import certificate_bytes
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan
from hvrpcr.problem.result import Progress, Result
from hvrpcr.problem.run import Improvement
from hvrpcr.verifier.claim import claim_in_words, stated_claim

_SECONDS_BETWEEN_UPDATES = 0.2
_CUSTOMERS_DRAWN_A_SECOND = 6000  # by the page, with time to spare


@dataclass(frozen=True)
class Update:
    """The best so far. A task's notices are sent as text, and its final answer as a bare Result."""

    seconds: float
    result: Result


@dataclass(frozen=True)
class Certificate:
    claim: str  # in words
    content: bytes  # gzipped


def solve_live(
    instance: Instance,
    method: str,
    time_limit: float,
    start: Plan | None,
    send: Send,
    *,
    certify: bool = False,
) -> None:
    """With `certify`, a certificate is sent too: for `start` if that is feasible, or else for what is found."""
    certificates: list[dict[str, Any]] = []
    keep = certificates.append if certify else None
    latest: list[Improvement] = []
    over = threading.Event()

    def hear(news: Progress | str) -> None:
        if isinstance(news, Improvement):
            latest[:] = [news]
        elif isinstance(news, str):
            send(news)

    def relay() -> None:
        """Improvements come in bursts, of which only the last is worth checking and drawing."""
        sent, pause = None, _SECONDS_BETWEEN_UPDATES
        while not over.wait(pause):
            if latest and (news := latest[0]) is not sent:
                result = check(instance, news.plan) if news.plan else Result(instance.name, method, "unknown")
                send(Update(news.seconds, result.with_bound(news.lower_bound)))
                sent, pause = news, max(pause, len(result.routes) and drawing_seconds)

    drawing_seconds = len(instance.customers) / _CUSTOMERS_DRAWN_A_SECOND
    relaying = threading.Thread(target=relay, daemon=True)
    relaying.start()
    try:
        if certify and start and check(instance, start).feasible:
            result = check(instance, start, gap=True, time_limit=time_limit, certificate=keep, progress=hear)
            result = replace(result.better or result, convergence=result.convergence)
        else:
            result = solve(
                instance, method, time_limit=time_limit, start=start, certificate=keep, progress=hear
            )
    finally:
        over.set()
    relaying.join()
    send(result)
    for data in certificates:
        send(Certificate(claim_in_words(*stated_claim(data)), certificate_bytes(data, zipped=True)))


def solve_each(
    instances: Sequence[Instance], time_limit: float, share_bound: bool, loosest: Result | None, send: Send
) -> None:
    """Send a Result for each in turn. With `share_bound`, the bound of `loosest` (or the first) holds for all."""
    for instance in instances:
        result = _settled_by(loosest, instance) if loosest else None
        if result is None:
            try:
                result = solve(instance, time_limit=time_limit, progress=lambda news: _tell(news, send))
            except InputError as error:
                result = Result.failure(instance.name, "auto", str(error))
        send(result)
        if result.interrupted:
            return
        if share_bound and loosest is None:
            loosest = result


def _settled_by(loosest: Result, instance: Instance) -> Result | None:
    if loosest.status == "infeasible":
        return Result(instance.name, loosest.method, "unknown").with_bound(loosest.proved_bound)
    result = check(instance, loosest).with_bound(loosest.proved_bound)
    return result if result.status == "optimal" else None


def _tell(news: Progress | str, send: Send) -> None:
    if isinstance(news, str):
        send(news)
