"""How methods are written: NAME=FILE.py:FUNCTION(KEY=VALUE, ...), and commands. Windows paths included."""

import ast
import os
import re
import shlex

from hvrpcr.problem.errors import InputError, shown

PLACEHOLDER = re.compile(r"\{(instance|vrplib|plan|time_limit|seed|improved)\}")
Parameters = tuple[tuple[str, object], ...]

_WORDS = {"true": True, "false": False, "none": None}
# What stays as it is (text in single quotes, an escaped sign), or else a path's separator or a server's prefix.
_BACKSLASH = re.compile(r"""'[^']*'|(?P<path>(?<![^\s"=])\\\\(?=\w+[\w.-]*\\)|\\(?=[\w.{]))|\\.""")


def split_methods(text: str) -> list[str]:
    """At the commas that are not among a method's parameters."""
    return [method for part in _comma_separated(text) if (method := part.strip())]


def _comma_separated(text: str, *, values: bool = False) -> list[str]:
    """Only among `values` is a quote special, since a path may have an apostrophe."""
    parts, depth, quote = [""], 0, ""
    for sign in text:
        if quote:
            quote = "" if sign == quote else quote
        elif sign in "'\"" and (depth or values):
            quote = sign
        elif sign in "([{)]}":
            depth = max(depth + (1 if sign in "([{" else -1), 0)
        elif sign == "," and not depth:
            parts.append("")
            continue
        parts[-1] += sign
    return [*parts[:-1], *parts[-1].split(",")] if depth else parts


def split_name(text: str) -> tuple[str | None, str]:
    """NAME=METHOD as its two parts. An equals sign in a path, a parameter or a command's option names nothing."""
    name, equals, rest = text.partition("=")
    is_command = PLACEHOLDER.search(text)
    paths = [text, text.rpartition(":")[0], *(text.split()[:1] if is_command else ())]
    if (
        not equals
        or name.count("(") > name.count(")")
        or (is_command and len(name.split()) > 1)
        or any("=" in path and os.path.exists(native_path(path)) for path in paths)
    ):
        return None, text
    if not name.strip() or not rest.strip():
        raise InputError(f"{shown(text)}: name a method as NAME=FILE.py:FUNCTION")
    return name.strip(), rest.strip()


def split_parameters(text: str) -> tuple[str, Parameters]:
    """METHOD(KEY=VALUE, ...) as its two parts. A value is a Python literal, or else a word."""
    match = re.fullmatch(r"(.+?)\s*\(\s*((?:\w+\s*=.*)?)\)", text, re.DOTALL)
    if not match or os.path.exists(text):
        if re.search(r"(?:^|:)[\w.]+\([^\\/]*$", text) and not os.path.exists(text):
            raise InputError(f"{shown(text)}: write parameters as FUNCTION(KEY=VALUE, KEY=VALUE)")
        return text, ()
    parameters: dict[str, object] = {}
    for item in filter(str.strip, _comma_separated(match[2], values=True)):
        key, equals, value = map(str.strip, item.partition("="))
        if not (key.isidentifier() and equals and value) or key in parameters:
            raise InputError(f"{shown(text)}: give each parameter once, as KEY=VALUE, not as {shown(item)}")
        parameters[key] = _literal(value)
    return match[1], tuple(sorted(parameters.items()))


def with_parameters(method: str, parameters: Parameters) -> str:
    listed = ", ".join(f"{key}={value!r}" for key, value in parameters)
    return f"{method}({listed})" if listed else method


def _literal(text: str) -> object:
    if "\\" in text and re.fullmatch(r"""(['"]?)(?:[A-Za-z]:|\.\.?)\\[^'"]*\1""", text):
        return text.strip("'\"")
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return _WORDS.get(text.lower(), text)


def native_path(text: str) -> str:
    """A path that was written with backslashes is found on every system."""
    forward = text.replace("\\", "/")
    return forward if not os.path.exists(text) and os.path.exists(forward) else text


def command_words(text: str, windows: bool = os.name == "nt") -> list[str]:
    """Split as a shell would, except that the backslashes of a path stay."""
    if not windows:
        return shlex.split(_BACKSLASH.sub(lambda match: match[0] * (2 if match["path"] else 1), text))
    words = shlex.shlex(text, posix=True)
    words.whitespace_split, words.commenters, words.escape, words.quotes = True, "", "", '"'
    return list(words)
