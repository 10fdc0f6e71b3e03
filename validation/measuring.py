"""What the benchmarks share: timing a whole process, running `compare`, and writing a table of results."""

import argparse
import compileall
import contextlib
import csv
import importlib.util
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).absolute().parent.parent
BEST_KNOWN = "best-known.csv"
RUN_COLUMNS = (
    "instance",
    "method",
    "seed",
    "status",
    "cost",
    "lower_bound",
    "gap",
    "gap_to_best_known",
    "seconds",
)
Row = dict[str, object]


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    @property
    def result(self) -> Any:
        return json.loads(self.output)


def hvrpcr(*arguments: object, **environment: str) -> Measured:
    """Wall time and peak memory of one command, start-up included."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        command = [sys.executable, "-m", "hvrpcr", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=out, stderr=err, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if "Traceback" in (complaint := err.read()) or process.returncode not in (0, 1):
            raise RuntimeError(f"{command} ended with {process.returncode}: {complaint}")
        return Measured(seconds, usage.ru_maxrss / 1024, out.read())


def compared(
    name: str, folder: str, pattern: str, methods: Sequence[str], options: argparse.Namespace, *more: object
) -> list[Row]:
    """Run `hvrpcr compare` on a folder of the data, or on its files that match, and give a row for each run.

    Its tables and its record go to results/NAME.md. `more` are further options, such as the time limit.
    """
    data = data_folder(options)
    known = next(path for path in (data / folder / BEST_KNOWN, data / BEST_KNOWN) if path.exists())
    # Through links, so that the record names no path of this machine.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        Path("DATA").symlink_to(data)
        Path("heuristics").symlink_to(ROOT / "heuristics")
        instances = sorted(Path("DATA", folder).glob(pattern)) if pattern else [f"DATA/{folder}"]
        command = ["compare", *instances, "--methods", ",".join(methods), *more, "--jobs", options.jobs]
        command += ["--best-known", "DATA" / known.relative_to(data), "--store", "runs.sqlite"]
        command += ["--paper", name] if options.papers else []
        print(hvrpcr(*command, "-o", f"{name}.md").output, flush=True)
        shutil.copy(f"{name}.md", options.results)
        if options.papers:
            shutil.copytree(name, options.papers / name, dirs_exist_ok=True)
        runs = hvrpcr("compare", "--from-store", "runs.sqlite", "--format", "csv").output
    return [
        {key: row[key] for key in RUN_COLUMNS} for row in csv.DictReader(io.StringIO(runs.lstrip("\ufeff")))
    ]


def compile_kernels(scratch: Path) -> None:
    """One run that needs every kernel, so that no measurement pays for compiling."""
    package = Path(importlib.util.find_spec("hvrpcr").origin).parent
    compileall.compile_dir(package, quiet=1)  # as pip does, but not for an editable install
    hvrpcr("generate", "-n", 30, "--max-stops", 10, "-o", scratch / "warm.json")
    hvrpcr("solve", scratch / "warm.json", "--method", "exact")


def main(description: str, suites: Mapping[str, Callable[[argparse.Namespace], Sequence[Row]]]) -> None:
    """Run the suites named on the command line, and write each one's rows to results/SUITE.csv."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(suites)} (default: all)"
    )
    parser.add_argument(
        "--data", type=absolute, help="the folder with classic/, x/, min-load/ and best-known.csv"
    )
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each core")
    parser.add_argument("--results", type=absolute, default=ROOT / "validation" / "results")
    parser.add_argument("--papers", type=absolute, help="also write each comparison's LaTeX and figures here")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(suites):
        parser.error(f"unknown suite {', '.join(unknown)}")
    options.results.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        options.scratch = Path(scratch)
        compile_kernels(options.scratch)
        for name in options.suites or suites:
            print(f"== {name}", flush=True)
            rows = suites[name](options)
            with open(options.results / f"{name}.csv", "w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)


def absolute(text: str) -> Path:
    return Path(text).absolute()


def shown(row: Row) -> Row:
    print(*row.values(), sep="  ", flush=True)
    return row


def data_folder(options: argparse.Namespace) -> Path:
    if options.data is None:
        raise SystemExit("This suite needs --data; see docs/benchmarks.md.")
    return Path(options.data)


def in_percent(share: float | None) -> float | None:
    return None if share is None else round(100 * share, 3) + 0.0
