"""The lessons as Jupyter notebooks. Their one source is scripts whose cells begin with `# %%`."""

import json
import re
from pathlib import Path
from typing import Any

from hvrpcr.formats.files import made_folder, write_whole
from hvrpcr.problem.errors import InputError

_PACKAGE = Path(__file__).resolve().parent.parent
# In a wheel, and in a checkout.
_HOMES = (_PACKAGE / "data" / "lessons", _PACKAGE.parent.parent / "models")
_LESSONS = "[0-9]_*.py"
_COMPANIONS = ("[a-z]*.py", "exercises/*.py", "solutions/*.md")
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def notebook_text(script: str) -> str:
    parts = re.split(r"^# %%(.*)\n", script, flags=re.MULTILINE)[1:]
    cells = []
    for number, (marker, body) in enumerate(zip(parts[::2], parts[1::2], strict=True), 1):
        cell: dict[str, Any] = {"cell_type": "code", "execution_count": None, "outputs": []}
        if "[markdown]" in marker:
            cell, body = {"cell_type": "markdown"}, re.sub(r"^# ?", "", body, flags=re.MULTILINE)
        source = body.strip("\n").splitlines(keepends=True)
        cells.append({**cell, "id": f"cell-{number}", "metadata": {}, "source": source})
    notebook = {"cells": cells, "metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1) + "\n"


def lesson_files() -> dict[Path, str]:
    """The notebooks, what they import, and the solutions: the text of each, by its place in the folder."""
    home = next((home for home in _HOMES if any(home.glob(_LESSONS))), None)
    if home is None:
        raise InputError("this installation has no lessons; install hvrpcr again")
    files = {
        Path(path.name).with_suffix(".ipynb"): notebook_text(path.read_text(encoding="utf-8"))
        for path in sorted(home.glob(_LESSONS))
    }
    companions = (path for pattern in _COMPANIONS for path in sorted(home.glob(pattern)))
    return files | {path.relative_to(home): path.read_text(encoding="utf-8") for path in companions}


def write_lessons(folder: Path) -> tuple[list[Path], list[Path]]:
    """Returns the files written, and those that were there already. These may hold someone's work, and stay."""
    written: list[Path] = []
    kept: list[Path] = []
    for place, text in lesson_files().items():
        target = made_folder(folder / place.parent) / place.name
        if target.exists() or target.is_symlink():
            kept.append(target)
        else:
            write_whole(target, text)
            written.append(target)
    return written, kept
