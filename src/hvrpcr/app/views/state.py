"""The answer to every request: the sections that the page does not have yet."""

from collections.abc import Callable
from dataclasses import asdict

from hvrpcr.app.downloads import file_name, writers
from hvrpcr.app.equivalent_commands import commands
from hvrpcr.app.views.data import data_view, places_view
from hvrpcr.app.views.plan import plan_view, run_view
from hvrpcr.app.views.trials import whatif_view
from hvrpcr.app.views.verdicts import View
from hvrpcr.app.workspace import Workspace


def _lesson_view(work: Workspace) -> View | None:
    return {**asdict(work.lesson), "shown": work.taught} if work.lesson else None


def _export_view(work: Workspace) -> View | None:
    if (instance := work.data.instance) is None:
        return None
    return {
        "downloads": {key: file_name(instance, key) for key in writers(work)},
        "certified": work.draft.certificate and work.draft.certificate.claim,
        "commands": list(map(asdict, commands(work))),
    }


_VIEWS: dict[str, Callable[[Workspace], View | None]] = {
    "data": data_view,
    "places": places_view,
    "plan": plan_view,
    "run": run_view,
    "whatif": whatif_view,
    "lesson": _lesson_view,
    "export": _export_view,
}


def state_since(work: Workspace, known: str) -> View:
    """`known` is the `stamp` of an earlier answer, or empty."""
    stamps = {name: f"{name}{work.versions[name]}" for name in _VIEWS}
    return {
        **{name: view(work) for name, view in _VIEWS.items() if stamps[name] not in known.split()},
        "stamp": " ".join(stamps.values()),
        "seconds": work.run.seconds if work.run else 0,
    }
