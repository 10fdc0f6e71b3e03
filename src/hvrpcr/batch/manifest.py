"""The list of a batch's runs. With their outcomes it makes a comparison, at once or later from a store."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from hvrpcr.batch.store.rows import Outcome
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.result import Result
from hvrpcr.validation.best_bound import with_best_bound
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.record import Machine, Record

MANIFEST_VERSION = 1
NOT_RUN = "Not run: the batch was interrupted."


class Slot(NamedTuple):
    """Runs are stored by content, and so may have been made under other names than these."""

    key: str
    instance: str
    method: str
    seed: int

    def result(
        self, outcomes: Mapping[str, Outcome], absence: str = NOT_RUN, best_known: float | None = None
    ) -> Result:
        if self.key in outcomes:
            result = outcomes[self.key].result
        else:
            result = replace(Result.failure(self.instance, self.method, absence), interrupted=True)
        return replace(
            result, instance=self.instance, method=self.method, seed=self.seed, best_known=best_known
        )


@dataclass(frozen=True)
class Manifest:
    """`bounds` are runs that only serve as proofs, and `plans` are finished plans that were checked."""

    record: Record
    runs: Sequence[Slot]
    bounds: Sequence[Slot] = ()
    plans: Sequence[Result] = ()
    skipped: Sequence[str] = ()

    @property
    def key(self) -> str:
        """The same for a batch that is resumed or repeated."""
        content = self.runs, [(plan.instance, plan.method) for plan in self.plans]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()

    def comparison(self, outcomes: Mapping[str, Outcome], absence: str = NOT_RUN) -> Comparison:
        known = {instance.name: instance.best_known for instance in self.record.instances}
        rows: dict[str, list[Result]] = {name: [] for name in known}
        for slot in self.runs:
            rows[slot.instance].append(slot.result(outcomes, absence, known[slot.instance]))
        for plan in self.plans:
            rows[plan.instance].append(replace(plan, best_known=known[plan.instance]))
        proofs = {slot.instance: [slot.result(outcomes)] for slot in self.bounds}
        results = [
            result for name, own in rows.items() for result in with_best_bound(own, proofs.get(name, ()))
        ]
        certificates = {name: proof.certificate for name, (proof,) in proofs.items() if proof.certificate}
        machines: list[Machine] = []
        for slot in self.runs:
            if slot.key in outcomes and (machine := outcomes[slot.key].machine or {}) not in machines:
                machines.append(machine)
        return Comparison(
            tuple(results),
            {},
            tuple(self.skipped),
            tuple(dict.fromkeys(note for (proof,) in proofs.values() for note in _trouble(proof))),
            interrupted=any(result.interrupted for group in (results, *proofs.values()) for result in group),
            record=replace(self.record, machines=tuple(machines) or self.record.machines),
            certificates=certificates,
        )

    def to_dict(self, unstored: Mapping[str, Outcome]) -> dict[str, Any]:
        """`unstored` has the outcomes that the store does not offer for reuse, such as failures."""
        return {
            "version": MANIFEST_VERSION,
            "record": asdict(self.record),
            "runs": self.runs,
            "bounds": self.bounds,
            "plans": [plan.to_dict() for plan in self.plans],
            "skipped": self.skipped,
            "unstored": {key: outcome.to_dict() for key, outcome in unstored.items()},
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> tuple["Manifest", dict[str, Outcome]]:
        if data["version"] != MANIFEST_VERSION:
            raise InputError(
                f"its batch has version {data['version']}, and this release reads {MANIFEST_VERSION}"
            )
        manifest = cls(
            Record.from_dict(data["record"]),
            [Slot(*slot) for slot in data["runs"]],
            [Slot(*slot) for slot in data["bounds"]],
            list(map(Result.from_dict, data["plans"])),
            data["skipped"],
        )
        return manifest, {key: Outcome.from_dict(item) for key, item in data["unstored"].items()}


def _trouble(proof: Result) -> list[str]:
    if proof.error and not proof.interrupted:
        return [f"The run for a bound failed: {proof.error}"]
    if (kept := proof.certificate) and not kept.verified:
        return [f"The certificate {kept.file} is not verified: {kept.reason}."]
    return []
