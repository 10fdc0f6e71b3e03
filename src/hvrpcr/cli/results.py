"""Prints the result that solve and check end in."""

import os
import sys
from typing import TYPE_CHECKING

from hvrpcr.cli.options import (
    print_json,
)

if TYPE_CHECKING:
    from hvrpcr.problem.instance import Instance
    from hvrpcr.problem.result import Result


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
