"""The command lines that do what the app did."""

import os
import shlex
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

from hvrpcr.app.data import Data
from hvrpcr.app.downloads import file_name
from hvrpcr.app.fields import LIMITS
from hvrpcr.app.workspace import Workspace


@dataclass(frozen=True)
class Command:
    """`needs` are the downloads that it reads."""

    does: str
    line: str
    needs: list[str]


def commands(work: Workspace) -> list[Command]:
    instance, draft = work.data.required(), work.draft
    source, needs = _arguments_as_brought(work.data), list[str]()
    if source is None:
        source, needs = [file_name(instance, "instance.json")], ["instance.json"]
    name, *options = source

    def command(does: str, *words: str, more_needs: tuple[str, ...] = ()) -> Command:
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        return Command(does, join(["hvrpcr", *words]), [*needs, *more_needs])

    request = work.run.request if work.run else None
    how = ["--method", request.method] * (request.method != "auto") if request else []
    how += ["--time-limit", f"{request.time_limit:g}"] if request else []
    outputs = ["-o", file_name(instance, "solved.json"), "--report", file_name(instance, "report.html")]
    found = [command("Solve", "solve", name, *options, *how, *outputs)]
    if draft.plan:
        file = work.data.sources.file("plan")
        untouched = file is not None and draft.origin == file.name and not needs
        plan = _as_argument(file.name) if file and untouched else file_name(instance, "plan.json")
        more = () if untouched else ("plan.json",)
        found += [
            command(
                "Check this plan, and find its gap", "check", name, plan, *options, "--gap", more_needs=more
            ),
            command("Improve this plan", "solve", name, *options, "--start", plan, more_needs=more),
        ]
    if draft.certificate:
        verifying = command(
            "Verify the certificate", "verify", file_name(instance, "certificate.json.gz"), name, *options
        )
        found.append(replace(verifying, needs=[*needs, "certificate.json.gz"]))
    reopening = command("Reopen this work", "app", file_name(instance, "work.hvrpcr"))
    return [*found, replace(reopening, needs=["work.hvrpcr"])]


def _arguments_as_brought(data: Data) -> list[str] | None:
    """The user's own files with options. None for a sample, or where no option says what was edited."""
    sources, instance = data.sources, data.required()
    read = data.outcome.instance if data.outcome else None
    if read is None or not all(file.own for file in sources.files):
        return None
    limits = {key: value for key, *_ in LIMITS if (value := getattr(instance, key)) != getattr(read, key)}
    # An option would also replace the types' own limits.
    overridden = any(getattr(each, key) is not None for each in instance.vehicle_types for key in limits)
    if overridden or read.replace(**limits) != instance:
        return None
    keywords = sources.keywords(Path())
    for key, value in limits.items():
        lifted = "1" if key == "min_stops" else "none"
        keywords[key.removesuffix("_rate")] = lifted if value is None else f"{value:.12g}"
    main = sources.file("instance")
    words = [_as_argument(main.name) if main else str(sources.example)]
    for keyword, given in keywords.items():
        for value in given if isinstance(given, tuple) else [given]:
            flag = f"--{keyword.replace('_', '-')}"
            words += (
                [flag]
                if value is True
                else [f"{flag}={value}"]
                if str(value)[:1] == "-"
                else [flag, str(value)]
            )
    return words


def _as_argument(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name
