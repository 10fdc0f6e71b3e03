"""Bytes to text."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from hvrpcr.problem.errors import InputError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_SAMPLE = 100_000


class Decoded(NamedTuple):
    """Lines end in \\n. `doubt` says why letters beyond ASCII may be wrong, where they may."""

    text: str
    notes: tuple[str, ...] = ()
    doubt: str | None = None

    def certain(self) -> str:
        if self.doubt:
            raise InputError(self.doubt)
        return self.text


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark outranks `encoding`, which may be meant for another of the user's files."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if marked or encoding:
        decoded = Decoded(_strictly(data, marked or encoding or ""))
    else:
        text = _if_valid(data, "utf-8")
        decoded = _code_page(data) if text is None else Decoded(text)
    text = decoded.text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n")
    if "\0" in text:
        raise InputError("this is not a text file or an .xlsx workbook")
    if not text.strip():
        raise InputError("the file is empty")
    return decoded._replace(text=text.replace("\r", "\n"))


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {shown(encoding)}; try utf-8, cp1252 or cp949") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line}: the text is not valid {encoding}") from None


def _if_valid(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> Decoded:
    """Tell Windows-1252 from CP949 by which reading looks like writing. Statistics fail on a few names."""
    western, korean = _if_valid(data, "cp1252"), _if_valid(data, "cp949")
    readings = {}
    if korean and _looks_korean(korean):
        readings["cp949"] = korean
    if western and _looks_western(western, strict=bool(readings)):
        readings["cp1252"] = western
    if len(readings) == 1:
        [(name, text)] = readings.items()
        return Decoded(text, (f"The text is not Unicode, and was read as {name}; --encoding sets another.",))
    fallback = data.decode("cp1252", "replace")
    first = _NOT_ASCII.search(fallback)
    line = fallback.count("\n", 0, first.start() if first else 0) + 1
    if readings:
        cause = "reads both as Korean (cp949) and as Western text (cp1252)"
    else:
        from charset_normalizer import from_bytes

        guess = from_bytes(data[:_SAMPLE]).best()
        cause = "is not Unicode, cp1252 or cp949" + (f", and may be {guess.encoding}" if guess else "")
    return Decoded(fallback, doubt=f"line {line}: the text {cause}; name its encoding with --encoding")


def _looks_korean(text: str) -> bool:
    letters = [letter for letter in "".join(_NOT_ASCII.findall(text))[:_SAMPLE] if letter.isalpha()]
    everyday = sum("가" <= letter <= "힣" and len(letter.encode("euc_kr")) == 2 for letter in letters)
    return everyday > 0.75 * len(letters)


def _looks_western(text: str, *, strict: bool) -> bool:
    """Accents come a few at a time. Against a Korean reading they must also be letters within words."""
    for run in _NOT_ASCII.finditer(text):
        if len(run[0].strip()) > 3:
            return False
        beside = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        latin = all(unicodedata.name(letter, "").startswith("LATIN") for letter in run[0])
        if strict and not (latin and any(map(str.isalpha, beside))):
            return False
    return True
