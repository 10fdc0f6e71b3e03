"""The command that is running, as it could be typed again."""

import os
import shlex
import subprocess
from typing import Any

import typer


def given(context: typer.Context) -> dict[str, list[str]]:
    """The words for each option and argument that the user gave, by its flag or name."""
    words = {}
    for parameter in context.command.params:
        source = context.get_parameter_source(parameter.name or "")
        value = context.params.get(parameter.name or "")
        # Click 8.2 says that an absent list of arguments was given, as an empty one.
        if source is not None and source.name != "DEFAULT" and value not in (None, (), []):
            words[parameter.opts[0]] = _words(parameter.opts[0], value)
    return words


def command_line(context: typer.Context) -> str:
    words = ["hvrpcr", context.info_name or "", *(word for own in given(context).values() for word in own)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _words(flag: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [flag]
    values = value if isinstance(value, list | tuple) else [value]
    texts = (f"{item:.15g}" if isinstance(item, float) else str(item) for item in values)
    return [word for text in texts for word in ([flag, text] if flag.startswith("-") else [text])]
