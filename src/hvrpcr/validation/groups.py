"""Groups of instances, for the mean rows of a table."""

import re
from collections.abc import Callable
from pathlib import PurePath

from hvrpcr.problem.errors import InputError, shown
from hvrpcr.validation.standings import Standing

_OTHERS = "others"


def grouping(rule: str) -> Callable[[Standing], str]:
    """`size`, `folder`, or a regular expression: its first group, or else its match, in an instance's name."""
    if rule == "size":
        return lambda standing: _OTHERS if standing.customers is None else f"n = {standing.customers}"
    if rule == "folder":
        return lambda standing: PurePath(standing.instance.path or "").parent.name or _OTHERS
    try:
        pattern = re.compile(rule)
    except (re.error, TypeError) as error:
        raise InputError(
            f"--group-by takes size, folder or a regular expression, not {shown(rule)}: {error}"
        ) from None

    def matched(standing: Standing) -> str:
        match = pattern.search(standing.instance.name)
        return (match and match[min(pattern.groups, 1)]) or _OTHERS

    return matched
