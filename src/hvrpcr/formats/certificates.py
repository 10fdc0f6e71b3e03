"""Certificates as files."""

import gzip
import json
from pathlib import Path
from typing import Any

from hvrpcr.formats.files import PathLike, write_whole
from hvrpcr.problem.errors import InputError
from hvrpcr.verifier.document import too_large


def certificate_bytes(certificate: dict[str, Any], *, zipped: bool) -> bytes:
    text = json.dumps(certificate, allow_nan=False, separators=(",", ":")).encode()
    if reason := too_large(text):
        raise InputError(f"the verifier would refuse this certificate: {reason}")
    return gzip.compress(text, compresslevel=3, mtime=0) if zipped else text


def write_certificate(certificate: dict[str, Any], path: PathLike) -> None:
    """As JSON, which is gzipped if the name ends in .gz."""
    write_whole(path, certificate_bytes(certificate, zipped=Path(path).suffix.lower() == ".gz"))
