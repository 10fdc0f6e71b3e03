"""Describes the machine and the software that make a run."""

import os
import platform
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from hvrpcr.batch.jobs import code_digest
from hvrpcr.validation.record import Machine
from hvrpcr.version import __version__

_LIBRARIES = ("numpy", "scipy", "numba", "highspy", "pulp")


@cache
def this_machine() -> Machine:
    return {
        "processor": _processor(),
        "cores": os.cpu_count(),
        "system": f"{platform.system()} {platform.machine()}",
        "versions": {"hvrpcr": __version__, "python": platform.python_version(), **versions_of(_LIBRARIES)},
        "source_sha256": code_digest(),
    }


def versions_of(packages: Iterable[str]) -> dict[str, str]:
    """Of those that are installed under these names."""
    versions = {}
    for package in packages:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` knows only the architecture
        if match := re.search(r"^model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return " ".join(match[1].split())
    return platform.processor() or platform.machine()
