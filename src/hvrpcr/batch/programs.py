"""Outside programs as methods. Only their plans are believed."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hvrpcr.batch.improvements import Improvements
from hvrpcr.batch.method_syntax import PLACEHOLDER, command_words, native_path
from hvrpcr.batch.plugin_files import PluginFiles
from hvrpcr.batch.plugins import RunFailed, is_python_file
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.formats.plans.reader import read_plan
from hvrpcr.formats.writing import write_instance
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route

# Reported plans are checked after the program has ended, which must not take the run past its deadline.
_SECONDS_FOR_REPORTS = 2.0


@dataclass(frozen=True)
class Program:
    """A command, run without a shell. `files` holds those of its words that name a file, by position."""

    name: str
    words: tuple[str, ...]
    files: dict[int, PluginFiles]
    fingerprint: str

    @staticmethod
    def is_command(text: str) -> bool:
        return bool(PLACEHOLDER.search(text)) or (
            os.path.isfile(path := native_path(text))
            and os.access(path, os.X_OK)
            and not is_python_file(path)
        )

    @classmethod
    def named(cls, text: str) -> "Program":
        try:
            whole = native_path(text)
            words = [os.path.abspath(whole)] if os.path.isfile(whole) else command_words(text)
        except ValueError as error:
            raise InputError(f"{text}: {error}") from None
        words = list(map(native_path, words))
        executable = shutil.which(words[0]) if words else None
        if executable is None:
            raise InputError(f"{text}: this does not begin with a program that can be run")
        name = " ".join(os.path.basename(word) for word in words if not PLACEHOLDER.search(word))
        if not PLACEHOLDER.search(text):
            words += ["{instance}", "{plan}"]
        # A program that is installed, or an interpreter that is linked to, stays where it is.
        own = [bool(os.path.dirname(words[0])) and not os.path.islink(words[0]), *[True] * (len(words) - 1)]
        files = {
            place: PluginFiles.of(Path(word))
            for place, word in enumerate(words)
            if own[place] and os.path.isfile(word)
        }
        stamp = None if 0 in files else os.stat(executable).st_mtime_ns
        return cls(name, tuple(words), files, repr((words, stamp, [file.digest for file in files.values()])))

    @property
    def definition(self) -> str:
        return " ".join(self.words)

    def plan(
        self, instance: Instance, time_limit: float, seed: int, scratch: Path, improvements: Improvements
    ) -> tuple[Plan, float]:
        """The plan, and the seconds that the program ran. Without {plan}, it prints the plan."""
        used = set(PLACEHOLDER.findall(" ".join(self.words)))
        paths = {
            "instance": scratch / "instance.json",
            "vrplib": scratch / "instance.vrp",
            "plan": scratch / "plan",
            "improved": scratch / "improved",
        }
        paths["improved"].mkdir()
        for name in used & {"instance", "vrplib"}:
            write_instance(instance, paths[name])
        values = {**paths, "time_limit": f"{time_limit:g}", "seed": seed}
        words = [PLACEHOLDER.sub(lambda match: str(values[match[1]]), word) for word in self.words]
        for place, file in self.files.items():
            words[place] = str(file.placed(scratch / f"word-{place}") / file.entry)
        # The file system's own clock, by which the reported plans are dated.
        os.utime(paths["improved"])
        began, started = paths["improved"].stat().st_mtime, time.perf_counter()
        ended = subprocess.run(words, stdout=None if "plan" in used else subprocess.PIPE, check=False)
        seconds = time.perf_counter() - started
        if "plan" not in used:
            paths["plan"].write_bytes(ended.stdout)
        if ended.returncode:
            raise RunFailed(f"The program ended with status {ended.returncode}.")
        if not paths["plan"].is_file():
            raise RunFailed("The program wrote no plan.")
        numbered = read_instance(paths["vrplib"]) if "vrplib" in used else None
        read = partial(_read, instance, numbered)
        _check_reports(paths["improved"], began, seconds, read, improvements)
        return read(paths["plan"]), seconds


def _check_reports(
    folder: Path, began: float, seconds: float, read: Callable[[Path], Plan], improvements: Improvements
) -> None:
    """Each file is a plan, found when it was written. Those left when the time for checks is up do not count."""
    give_up_at = time.perf_counter() + _SECONDS_FOR_REPORTS
    for written, path in sorted((path.stat().st_mtime, path) for path in folder.iterdir()):
        if time.perf_counter() < give_up_at:
            improvements.add(min(max(written - began, 0.0), seconds), partial(read, path))


def _read(instance: Instance, numbered: Instance | None, path: Path) -> Plan:
    """VRPLIB numbers the customers; give them their ids again."""
    if numbered is None:
        return read_plan(path, instance)
    ids = {theirs.id: ours.id for theirs, ours in zip(numbered.nodes, instance.nodes, strict=True)}
    return Plan(
        [
            Route(route.vehicle_type, [ids.get(stop, stop) for stop in route.customers])
            for route in read_plan(path, numbered).routes
        ]
    )
