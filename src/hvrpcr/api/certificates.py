"""`verify`, and how `solve` and `check` hand over a certificate."""

import warnings
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from os import PathLike as OsPath
from typing import Any

from hvrpcr.api.arguments import as_instance
from hvrpcr.formats.certificates import write_certificate
from hvrpcr.formats.files import ensure_writable, in_bulk
from hvrpcr.formats.json_format import instance_from_data, instance_to_data
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import FROM_READING, Instance
from hvrpcr.problem.reading_options import PathLike, TableLike
from hvrpcr.verifier import claim
from hvrpcr.verifier.claim import Verification
from hvrpcr.verifier.document import NotACertificate, load

Receiver = Callable[[dict[str, Any]], object]
_NO_PART_OF_THE_PROBLEM = ("name", "clock_times", "vehicle_order", *FROM_READING)


def verify(
    certificate: PathLike | dict[str, Any],
    instance: Instance | TableLike | None = None,
    *,
    progress: Callable[[str], None] | None = None,
) -> Verification:
    """Check a certificate's claim with the verifier, which shares no code with the solvers or the checker.

    certificate: its file, or its JSON data. What is no certificate raises an InputError.
    instance: the instance, or its file, that the certificate must be about.
    progress: is told often, in a few words, what is being checked.

    >>> result = solve("example-small", certificate="proof.json")
    >>> verification = verify("proof.json", "example-small")
    >>> verification.verified, verification.status
    (True, 'optimal')
    """
    expected = None if instance is None else as_instance(instance)
    is_file = isinstance(certificate, str | OsPath)
    try:
        with in_bulk():
            data = load(certificate) if isinstance(certificate, str | OsPath) else certificate
        stated = claim.stated_claim(data)
        if expected:
            if differing := _differences(data["instance"], expected):
                reason = f"it is about another instance, which differs in: {', '.join(differing)}"
                return Verification(False, *stated, reason, 0.0)
            # So the verdict does not rest on two readers' agreeing about the certificate's own copy.
            data = data | {"instance": instance_to_data(expected)}
        return claim.verify(data, progress or (lambda text: None))
    except NotACertificate as error:
        raise InputError(f"{certificate if is_file else 'the data'} is not a certificate: {error}") from None


def _differences(data: Any, expected: Instance) -> list[str]:
    try:
        stated = instance_from_data(data, expected.name)
    except InputError as error:
        raise NotACertificate(f"its instance: {error}") from None
    names = [item.name for item in fields(Instance) if item.name not in _NO_PART_OF_THE_PROBLEM]
    return [name for name in names if not _same(getattr(stated, name), getattr(expected, name))]


def _same(one: Any, other: Any) -> bool:
    if hasattr(one, "shape") or hasattr(other, "shape"):
        return getattr(one, "shape", None) == getattr(other, "shape", None) and bool((one == other).all())
    return bool(one == other)


def receiver(certificate: PathLike | Receiver) -> Receiver:
    """What takes the certificate's data. A hopeless destination is refused before any work is spent."""
    if callable(certificate):
        return certificate
    if not isinstance(certificate, str | OsPath):
        raise InputError(f"certificate must be a file's name or a function, not {shown(certificate)}")
    ensure_writable(certificate)
    return partial(_write_or_warn, certificate)


def _write_or_warn(path: PathLike, certificate: dict[str, Any]) -> None:
    """An error here would lose the result of the run."""
    try:
        write_certificate(certificate, path)
    except InputError as error:
        warnings.warn(f"The certificate was not written: {error}", stacklevel=4)
