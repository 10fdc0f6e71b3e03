"""Saves and prints the result that solve and check end in."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from hvrpcr.cli.options import option
from hvrpcr.cli.outputs import File, print_json
from hvrpcr.problem.errors import located

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.result import Result

PlanOutput = Annotated[
    Path | None,
    option(
        "FILE",
        "Write the plan: .json, .sol, .csv, .tsv, .geojson, or .xlsx with a sheet for each driver.",
        "--output",
        "-o",
    ),
]


CertificateOutput = Annotated[
    Path | None,
    option("FILE", "Write the plan, the bound and its proof for verify: JSON, gzipped if FILE ends in .gz."),
]


class HeldCertificate:
    """Takes a run's certificate, to be written with the other files. A bad destination is refused at once."""

    def __init__(self, path: Path | None) -> None:
        from hvrpcr.formats.certificates import write_certificate
        from hvrpcr.formats.files import ensure_writable

        held: list[dict[str, Any]] = []
        if path:
            ensure_writable(path)
        self.receive = held.append if path else None
        self.file = File(path, lambda path: write_certificate(held[0], path))


def vet_plan_file(path: Path | None, instance: "Instance") -> None:
    """Refuse a bad destination before any work is spent."""
    if path is None:
        return
    from hvrpcr.formats.files import suffix_among
    from hvrpcr.formats.plans.geojson import require_globe
    from hvrpcr.formats.writing import RESULT_SUFFIXES

    if suffix_among(path, RESULT_SUFFIXES, "a plan") == ".geojson":
        with located(path):
            require_globe(instance)


def plan_file(path: Path | None, instance: "Instance", result: "Result") -> File:
    def write(path: Path) -> list[str]:
        from hvrpcr.formats.writing import write_result

        return write_result(instance, result, path)

    return File(path, write)


def show_result(
    instance: "Instance", result: "Result", as_json: bool, failed_rows: dict[str, str] | None = None
) -> None:
    from hvrpcr.report.terminal import result_lines

    if as_json:
        print_json(result.to_dict() | ({} if failed_rows is None else {"failed_rows": failed_rows}))
        return
    print(
        "\n".join(
            result_lines(result, instance, colour=sys.stdout.isatty() and not os.environ.get("NO_COLOR"))
        )
    )
    if failed_rows is not None:
        print(
            "\nRows of the MILP that fail:" if failed_rows else "\nThe plan satisfies every row of the MILP."
        )
        for name, reason in failed_rows.items():
            print(f"  {name}: {reason}")
