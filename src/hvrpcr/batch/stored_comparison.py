"""Makes a comparison again from a store, without running anything."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from hvrpcr.batch.best_known import BestKnown, best_known_notes
from hvrpcr.batch.manifest import Manifest
from hvrpcr.batch.store.database import Contents
from hvrpcr.batch.store.rows import Outcome
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError, located
from hvrpcr.problem.fields import whole_number
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.record import InstanceRecord, Record
from hvrpcr.validation.statistics import grouped

_ABSENT = "Not in the store: the batch was interrupted, or the run was lost."
_UNLISTED = (
    "These runs belong to no recorded batch, so their seeds and limits are not known. Runs with the same names "
    "are taken together, and each has only the bound that it proved itself."
)


def stored_comparison(path: PathLike, batch: int | None = None, known: BestKnown | None = None) -> Comparison:
    """Of the last batch, or of the one with this number. Batch 0 is the runs that belong to no other."""
    with _without_collection():
        contents = Contents(path)
        manifests = contents.manifests
        number = len(manifests) if batch is None else whole_number("--batch", batch)
        if number > len(manifests):
            raise InputError(f"{path}: there is no batch {number}; the last is {len(manifests)}")
        listed = {slot[0] for data in manifests for slot in (*data["runs"], *data["bounds"])}
        unlisted = {
            key: run
            for key, run in contents.runs.items()
            if key not in listed and not key.startswith("proof ")
        }
        if number:
            with located(path):
                manifest, unstored = Manifest.from_dict(manifests[number - 1])
            manifest = replace(manifest, record=_with_costs(manifest.record, known))
            comparison = manifest.comparison(unstored | contents.runs, _ABSENT)
        else:
            comparison = _of_unlisted(unlisted, known)
    if not comparison.results:
        raise InputError(f"{path}: it holds no runs{'' if contents.whole else ' that can be read'}")
    notes = list(comparison.notes)
    if not contents.whole:
        notes.append(f"The store {path} is damaged, and only part of it could be read. It was not changed.")
    if len(manifests) + bool(unlisted) > 1:
        others = f", and --batch 0 the {len(unlisted):,} runs that belong to none" * bool(unlisted)
        notes.append(
            f"This is batch {number} of {len(manifests)} in the store; --batch N shows another{others}."
        )
    if known or any(instance.best_known is not None for instance in comparison.record.instances):
        notes += best_known_notes(comparison)
    return replace(comparison, notes=tuple(notes))


def _with_costs(record: Record, known: BestKnown | None) -> Record:
    return replace(record, instances=tuple(map(known.added_to, record.instances))) if known else record


def _of_unlisted(runs: Mapping[str, Outcome], known: BestKnown | None) -> Comparison:
    """One name may stand for instances with different limits here, so bounds are not shared."""
    by_instance = grouped((outcome.result for outcome in runs.values()), lambda result: result.instance)
    record = _with_costs(Record(instances=tuple(map(InstanceRecord, by_instance))), known)
    results = (
        replace(result, best_known=instance.best_known)
        for instance in record.instances
        for result in by_instance[instance.name]
    )
    return Comparison(tuple(results), {}, notes=(_UNLISTED,), record=record)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, and the collector would go over them again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # makes them all old without a look at them
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()
