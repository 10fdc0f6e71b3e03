"""The command compare."""

from typing import Annotated

from hvrpcr.cli.options import AsJson, Reading, command, option, print_json


@command
def compare(
    instances: list[str],
    reading: Reading,
    methods: Annotated[str | None, option("A,B", "Methods.")] = None,
    time_limit: float | None = None,
    as_json: AsJson = False,
) -> int:
    """Run several methods, and show each one's gap."""
    from hvrpcr import api
    from hvrpcr.report.terminal import table_lines
    from hvrpcr.report.text import method_table

    names = methods.split(",") if methods else None
    groups = [api.compare([reading.instance(path)], names, time_limit=time_limit) for path in instances]
    if as_json:
        print_json({"results": [result.to_dict() for group in groups for result in group]})
    else:
        print("\n\n".join("\n".join(table_lines(method_table(group))) for group in groups))
    return 0
