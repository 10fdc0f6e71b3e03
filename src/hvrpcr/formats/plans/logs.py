"""The lines of a print-out, without what logs and terminals add to them."""

import re
from collections.abc import Iterator

from hvrpcr.formats.plans.nested import without_numpy
from hvrpcr.formats.plans.words import ARROW
from hvrpcr.problem.errors import InputError

_DECORATION = re.compile(
    r"\x1b\[[\d;]*m|\*\*"
    r"|^[IWE]\d{4} [\d:.]+ +\d+ \S+\]"  # the logs of OR-Tools in C++
    r"|^(?:\[?\d{4}-\d\d-\d\d[ T][\d:.,]+\]?[ |-]*)?(?:\[?(?:INFO|DEBUG)\b\]?(?::\w+:|[ :|-]*))"
    r"|^\[?\d{4}-\d\d-\d\d[ T][\d:.,]+\]?[ |-]*|^(?:#{2,}|[-*•]|\d{1,3}[.)])\s+(?=\S)|^[-=*#]{2,}(?!>)|[-=*#]{2,}$"
    r"|^[\U0001f300-\U0001faff✅✔]\ufe0f?"
)
_PADDING = re.compile(r"([-=*#\s]{8})[-=*#\s]+")
_RECORD = re.compile(r"Route\((\w+=.*)\)")
_MOST_JOINED_LINES = 100_000


def logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Without comments and decoration. A list or a chain of arrows that runs over several lines is one."""
    lines = [
        (number, content)
        for number, line in enumerate(_without_index(without_numpy(text).split("\n")), 1)
        if (content := _undecorated(line)) and not content.startswith(("#", "//"))
    ]
    start = 0
    while start < len(lines):
        end = _end_of_list(lines, start)
        while end < len(lines) and _continues(lines[end - 1][1], lines[end][1]):
            end += 1
        yield lines[start][0], " ".join(content for _, content in lines[start:end])
        start = end


def _without_index(lines: list[str]) -> list[str]:
    """pandas numbers the rows and the columns of a list of routes."""
    if not lines[0].startswith(",0,1") or lines[0] != "".join(f",{n}" for n in range(lines[0].count(","))):
        return lines
    return ["", *(line.partition(",")[2] for line in lines[1:])]


def _undecorated(line: str) -> str:
    content = _DECORATION.sub("", _PADDING.sub(r"\1", line.strip())).strip()
    if record := _RECORD.fullmatch(content):
        return f"Route: {record[1]}"
    return re.sub(r"^#(?=\d+ ?:)", "Route ", content)


def _end_of_list(lines: list[tuple[int, str]], start: int) -> int:
    if lines[start][1][-1] not in ",[{]}0123456789":
        return start + 1
    depth = 0
    for index in range(start, min(len(lines), start + _MOST_JOINED_LINES)):
        content = lines[index][1]
        depth += sum(map(content.count, "[{")) - sum(map(content.count, "]}"))
        if depth <= 0:
            return index + 1
    raise InputError(f"line {lines[start][0]}: a bracket is opened and never closed; is the file cut short?")


def _continues(line: str, following: str) -> bool:
    if line.endswith(("->", "→")):
        return ":" not in following and (len(following.split()) < 3 or bool(ARROW.search(following)))
    return following.startswith(("->", "→")) and ":" not in following
