"""Any text as LaTeX that every engine compiles, whatever the font encoding."""

import re
import unicodedata

from hvrpcr.report.text import printable

# Stands for a letter that pdfLaTeX's own fonts lack. A preamble with a font that has them can say otherwise.
FALLBACK = (
    r"\providecommand{\Unicode}[2]{[U+#1]}% with a font that has the letter: \newcommand{\Unicode}[2]{#2}"
)

_SIGNS = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {sign: f"{{{sign}}}" for sign in "[]*"}
_SIGNS |= {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
    '"': "''",  # an active character under several of babel's languages
    "…": r"\dots{}",
    "–": "--",
    "—": "---",
    "‘": "`{}",
    "’": "'{}",
    "“": "``",
    "”": "''",
    "\xa0": "~",
    "²": "$^2$",
    "°": r"$^\circ$",
    "−": "$-$",
}
_LETTERS = dict(zip("ßæÆœŒøØłŁı", ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"), strict=True))
_MATHS = {"†": "dagger", "×": "times", "·": "cdot", "±": "pm", "≤": "leq", "≥": "geq", "→": "to", "µ": "mu"}
_MATHS |= {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεζηθικμνξπρστυφχψω"}
_MATHS |= {letter: unicodedata.name(letter).split()[-1].title() for letter in "ΓΔΘΞΠΣΦΨΩ"}
_MATHS |= {"λ": "lambda", "Λ": "Lambda"}
_SIGNS |= {letter: f"\\{name}{{}}" for letter, name in _LETTERS.items()}
_SIGNS |= {sign: f"$\\{name}$" for sign, name in _MATHS.items()}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_JOINTS = ("/", ":", "-", r"\_")  # where a long word is best broken


def escaped(text: str) -> str:
    return "".join(pieces(text))


def pieces(text: str) -> list[str]:
    """The LaTeX for each character."""
    text = unicodedata.normalize("NFC", printable(text))
    # Two hyphens would be joined into a dash.
    return ["-{}" if text[place : place + 2] == "--" else _piece(sign) for place, sign in enumerate(text)]


def _piece(sign: str) -> str:
    if sign in _SIGNS or sign.isascii():
        return _SIGNS.get(sign, sign)
    base, *accents = list(unicodedata.normalize("NFD", sign))
    if base.isascii() and len(accents) == 1 and accents[0] in _ACCENTS:
        letter = r"\i" if base == "i" else base
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return rf"\Unicode{{{ord(sign):04X}}}{{{'' if unicodedata.category(sign)[0] == 'C' else sign}}}"


def breakable(text: str, most_ems: float = 20) -> str:
    """With leave to break inside long words, such as paths and hashes."""

    def broken(word: str) -> str:
        if ems(word) <= most_ems:
            return escaped(word)
        return "".join(
            piece + (r"\allowbreak{}" if piece in _JOINTS else r"\penalty50{}") for piece in pieces(word)
        )

    return " ".join(map(broken, text.split(" ")))


def comment(text: str) -> str:
    """Some engines cannot read a very long line."""
    line = printable(text).encode(errors="backslashreplace").decode()
    return "\n".join(f"% {line[start : start + 1000]}" for start in range(0, len(line) or 1, 1000))


def ems(text: str) -> float:
    """The width in Computer Modern at 10 points, erring on the wide side."""
    if re.fullmatch(r"[0-9.]*", text):
        return 0.5 * len(text) - 0.22 * text.count(".")
    return sum(map(_ems, printable(text)))


def _ems(sign: str) -> float:
    if not sign.isascii():
        return 5.4 if _piece(sign).startswith(r"\Unicode") else 0.9
    if sign in "il.,:;!'|[] fj":
        return 0.33
    if sign in "rst()-I_":
        return 0.4
    if sign in "MW":
        return 1.03
    return 0.83 if sign.isupper() or sign in "mw%&#@+=<>" else 0.5 if sign.isdigit() else 0.53
