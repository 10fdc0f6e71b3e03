"""The files of a plug-in: hashed so that an edit reruns it, and carried along to other machines."""

import ast
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hvrpcr.formats.files import read_bytes
from hvrpcr.problem.errors import located


@dataclass(frozen=True)
class PluginFiles:
    """A file and, if it is Python, the modules under `root` that it imports. Paths are relative to `root`."""

    root: Path
    entry: str
    files: dict[str, bytes]

    @classmethod
    def of(cls, entry: Path, root: Path | None = None) -> "PluginFiles":
        entry = entry.absolute()
        root = root or entry.parent
        with located(entry):
            files = {entry: read_bytes(entry) if entry.stat().st_size else b""}
        waiting = [entry] if entry.suffix == ".py" else []
        while waiting:
            path = waiting.pop()
            for module in _imported(path, files[path], root):
                if module not in files and module.is_relative_to(root) and module.is_file():
                    files[module] = module.read_bytes()
                    waiting.append(module)
        named = {path.relative_to(root).as_posix(): data for path, data in sorted(files.items())}
        return cls(root, entry.relative_to(root).as_posix(), named)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr((self.entry, self.files)).encode()).hexdigest()

    @property
    def packages(self) -> list[str]:
        """The top-level names that the Python files import."""
        names = set[str]()
        for source in (data for name, data in self.files.items() if name.endswith(".py")):
            with suppress(SyntaxError, ValueError):
                for node in ast.walk(ast.parse(source)):
                    if isinstance(node, ast.Import):
                        names.update(alias.name for alias in node.names)
                    elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                        names.add(node.module)
        return sorted({name.split(".")[0] for name in names})

    def placed(self, scratch: Path) -> Path:
        """A folder that holds these very files: their own where it still does, so that data beside them is found."""
        if all(
            (self.root / name).is_file() and (self.root / name).read_bytes() == data
            for name, data in self.files.items()
        ):
            return self.root
        for name, data in self.files.items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).write_bytes(data)
        (scratch / self.entry).chmod(0o700)
        return scratch


def _imported(path: Path, source: bytes, root: Path) -> Iterator[Path]:
    """Where each module that the source imports would be, if it is a local one."""
    yield from (folder / "__init__.py" for folder in path.parents if folder != root)
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return  # the run will report it
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            targets = [root.joinpath(*alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level <= len(path.parents):
            base = (path.parents[node.level - 1] if node.level else root).joinpath(
                *(node.module or "").split(".")
            )
            targets = [base, *(base / alias.name for alias in node.names)]
        else:
            continue
        for target in targets:
            yield from (target.parent / f"{target.name}.py", target / "__init__.py")
