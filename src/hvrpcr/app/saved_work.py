"""The file that reopens a piece of work: the files as brought, every choice and edit, the plan and the scenarios."""

import hashlib
import json
from base64 import b64decode, b64encode
from dataclasses import replace
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from hvrpcr.api.plans import check
from hvrpcr.app.data import Data
from hvrpcr.app.edits import Edit
from hvrpcr.app.options import Options
from hvrpcr.app.sources import File, Role, Sources
from hvrpcr.app.trials import Trial, fleet_choices
from hvrpcr.app.workspace import Workspace
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.result import Result

SUFFIX = ".hvrpcr"


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _File(_Part):
    name: str
    role: Role
    own: bool
    base64: str


class _Answer(_Part):
    """On opening, the plan is checked again. The bound stands only if neither it nor its instance has changed."""

    routes: list[tuple[str | None, list[str], str | None]] | None = None  # type, customers, label
    bound: str | None = None  # text, since JSON has no infinity
    seal: str | None = None

    @classmethod
    def of(cls, instance: Instance | None, plan: Plan | None, bound: float | None) -> "_Answer":
        routes = [(r.vehicle_type, list(r.customers), r.label) for r in plan.routes] if plan else None
        if instance is None or bound is None:
            return cls(routes=routes)
        return cls(routes=routes, bound=repr(bound), seal=_seal(instance, repr(bound)))

    @property
    def plan(self) -> Plan | None:
        routes = [Route(vehicle_type, stops, label=label) for vehicle_type, stops, label in self.routes or ()]
        return None if self.routes is None else Plan(routes)

    def proof(self, instance: Instance) -> float | None:
        return float(self.bound) if self.bound and self.seal == _seal(instance, self.bound) else None

    def result(self, instance: Instance) -> Result:
        result = check(instance, self.plan) if self.plan else Result(instance.name, "auto", "unknown")
        return result.with_bound(self.proof(instance))


class _Trial(_Part):
    name: str
    edits: list[Edit]
    answer: _Answer | None

    @classmethod
    def of(cls, trial: Trial) -> "_Trial":
        answer = None
        if found := trial.result:
            answer = _Answer.of(trial.instance, found.plan if found.feasible else None, found.proved_bound)
        return cls(name=trial.name, edits=list(trial.edits), answer=answer)


class SavedWork(_Part):
    hvrpcr_work: Literal[1]  # the format's version
    example: str | None
    options: Options
    edits: list[Edit]
    origin: str
    answer: _Answer
    scenarios: list[_Trial]
    fleets: list[_Trial]
    files: list[_File]


def is_saved_work(content: bytes) -> bool:
    return b'"hvrpcr_work"' in content[:200].replace(b"\0", b"")  # also if an editor saved it as UTF-16


def saved(work: Workspace) -> bytes:
    sources, draft = work.data.sources, work.draft
    bound = draft.judged(Result("", "", "unknown")).proved_bound
    contents = SavedWork(
        hvrpcr_work=1,
        example=sources.example,
        options=sources.options,
        edits=list(work.data.edits),
        origin=draft.origin,
        answer=_Answer.of(draft.instance, draft.plan, bound),
        scenarios=list(map(_Trial.of, work.scenarios.trials)),
        fleets=list(map(_Trial.of, work.fleets.trials)),
        files=[
            _File(name=f.name, role=f.role, own=f.own, base64=b64encode(f.content).decode())
            for f in sources.files
        ],
    )
    return contents.model_dump_json().encode()


def reopen(work: Workspace, content: bytes) -> None:
    """If the file is damaged, the present work stays."""
    try:
        contents = SavedWork.model_validate_json(content.decode(json.detect_encoding(content)))
        files = [
            File(file.name, file.role, b64decode(file.base64, validate=True), file.own)
            for file in contents.files
        ]
        plan = contents.answer.plan
    except ValueError as error:
        cause = ".".join(map(str, error.errors()[0]["loc"])) if isinstance(error, ValidationError) else error
        raise InputError(
            f"this saved work is damaged, or from a later release ({cause or 'not JSON'})"
        ) from None
    work.begin(Data.read(Sources((), contents.options, contents.example).adding(files), contents.edits))
    if plan and plan != work.draft.plan:
        work.draft.adopt(
            replace(plan, warnings=work.draft.plan.warnings if work.draft.plan else ()), contents.origin
        )
    work.plan_scenarios([(each.name, each.edits) for each in contents.scenarios[1:]])
    if instance := work.data.instance:
        work.draft.witnesses.append(contents.answer.result(instance))
        if contents.fleets:
            work.fleets = fleet_choices(instance)
        for trials, records in ((work.scenarios, contents.scenarios), (work.fleets, contents.fleets)):
            for trial, record in zip(trials.trials, records, strict=False):
                trial.result = (
                    record.answer.result(trial.instance) if record.answer and trial.instance else None
                )


def _seal(instance: Instance, bound: str) -> str:
    """It guards against accidents, such as a later release reading the files otherwise, and not against forgery."""
    limits = [instance.limits(vehicle_type) for vehicle_type in instance.vehicle_types]
    stated = (bound, instance.nodes, instance.vehicle_types, limits, instance.geographic, instance.rounding)
    digest = hashlib.sha256(repr(stated).encode(errors="replace"))
    for matrix in (instance.distances, instance.durations):
        digest.update(b"none" if matrix is None else matrix.tobytes())
    return digest.hexdigest()
