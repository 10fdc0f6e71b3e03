"""What can be taken away. A request picks from this table, and never names a file."""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from hvrpcr.app.saved_work import SUFFIX, saved
from hvrpcr.app.sources import laid_out, without_folder
from hvrpcr.app.workspace import Workspace
from hvrpcr.formats.writing import INSTANCE_SUFFIXES, RESULT_SUFFIXES, write_instance, write_result
from hvrpcr.problem.errors import unknown_name
from hvrpcr.problem.instance import Instance
from hvrpcr.report.page import result_page

Writer = Callable[[Path], list[str]]  # gives notes on what the format could not hold


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    notes: list[str]


def writers(work: Workspace) -> dict[str, Writer]:
    """Those that make sense now, by names such as plan.csv."""
    instance, result = work.data.required(), work.draft.result
    offers: dict[str, Writer] = {f"work{SUFFIX}": lambda path: _write(path, saved(work))}
    offers |= {
        f"instance{suffix}": lambda path: write_instance(instance, path) for suffix in INSTANCE_SUFFIXES
    }
    if work.data.sources.file("instance"):
        offers["reading.json"] = lambda path: _write(path, work.data.sources.saved_reading())
    if certificate := work.draft.certificate:
        offers["certificate.json.gz"] = lambda path: _write(path, certificate.content)
    if result:
        offers["report.html"] = lambda path: _write(path, result_page(instance, result).encode())
        offers |= {
            f"plan{suffix}": lambda path: write_result(instance, result, path)
            for suffix in RESULT_SUFFIXES
            if suffix != ".geojson" or instance.geographic
        }
    return offers


def download(work: Workspace, key: str) -> Download:
    """A format that takes several files comes as an archive."""
    offers = writers(work)
    if key not in offers:
        raise unknown_name("download", key, offers)
    name = file_name(work.data.required(), key)
    with laid_out([]) as folder:
        notes = without_folder(folder, offers[key](folder / name))
        written = sorted(folder.iterdir())
        if len(written) == 1:
            return Download(name, written[0].read_bytes(), notes)
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as bundle:
            for path in written:
                bundle.write(path, path.name)
        return Download(f"{name}.zip", archive.getvalue(), notes)


def file_name(instance: Instance, key: str) -> str:
    stem = re.sub(r"[^\w-]+", "-", instance.name)[:40].strip("-") or "routes"
    return f"{stem}-{key}"


def _write(path: Path, content: bytes) -> list[str]:
    path.write_bytes(content)
    return []
