"""A run for an instance's bound that keeps its certificate, and has the verifier check the file."""

import hashlib
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from hvrpcr.formats.certificates import write_certificate
from hvrpcr.methods.certifier import Certifier
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import KeptCertificate, Result
from hvrpcr.problem.run import Listener, OutOfTime
from hvrpcr.problem.settings import Settings
from hvrpcr.solving import run_method
from hvrpcr.verifier.claim import stated_claim, verify
from hvrpcr.verifier.document import load

_LEAST_SECONDS_TO_VERIFY, _TIME_LIMITS_TO_VERIFY = 600, 10


def seconds_to_verify(time_limit: float) -> float:
    return max(_LEAST_SECONDS_TO_VERIFY, _TIME_LIMITS_TO_VERIFY * time_limit)


def certified_run(instance: Instance, seconds: float, path: Path, listener: Listener | None) -> Result:
    certifier = Certifier(instance, partial(write_certificate, path=path))
    result = certifier.certify(
        run_method(instance, "exact", Settings(seconds), listener, certifier=certifier)
    )
    data, deadline = load(path), time.perf_counter() + seconds_to_verify(seconds)

    def watch_the_clock(_: str) -> None:
        if result.interrupted or time.perf_counter() > deadline:
            raise OutOfTime

    try:
        reason = verify(data, watch_the_clock).reason
    except (OutOfTime, KeyboardInterrupt):
        reason = "the check was stopped before its end; `hvrpcr verify` has no time limit"
    status, _, bound = stated_claim(data)
    return replace(
        result, certificate=KeptCertificate(path.name, _digest(path), status, bound, not reason, reason)
    )


def is_kept(certificate: KeptCertificate | None, path: Path) -> bool:
    """Whether the file is still the one that was verified."""
    return bool(
        certificate and certificate.verified and path.is_file() and _digest(path) == certificate.sha256
    )


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
