"""The record of a batch, in words."""

from collections.abc import Iterator, Sequence

from hvrpcr.report.text import counted
from hvrpcr.validation.record import Machine, MethodRecord, Record

BRIEF_HASH = 12  # characters


def record_lines(record: Record, *, brief: bool = False) -> list[str]:
    """`brief` shortens the hashes, and puts all instances on one line."""
    digits = BRIEF_HASH if brief else None
    lines = [f"Command: {record.command}"] if record.command else []
    lines += [f"Machine: {machine_in_words(machine, digits)}" for machine in record.machines]
    lines += [f"Settings: {settings}" for settings in [settings_in_words(record)] if settings]
    lines += [
        f"Method: {_method(method, digits)}" for method in record.methods if not brief or method.libraries
    ]
    hashed = [(instance, instance.sha256[:digits]) for instance in record.instances if instance.sha256]
    if brief and hashed:
        return [*lines, "SHA-256: " + ", ".join(f"{instance.name} {digest}" for instance, digest in hashed)]
    for instance, digest in hashed:
        limit = f", time limit {instance.time_limit:g} s" if instance.time_limit else ""
        lines.append(f"Instance: {instance.name}{limit}, SHA-256 {digest}")
    return lines


def machine_in_words(machine: Machine, digits: int | None = BRIEF_HASH) -> str:
    if not machine:
        return "not recorded, for the runs that an earlier release stored"
    versions = ", ".join(f"{name} {version}" for name, version in machine["versions"].items())
    hardware = f"{machine['processor']}, {counted(machine['cores'] or 1, 'core')}, {machine['system']}"
    return f"{hardware}; {versions}; source {machine['source_sha256'][:digits]}"


def settings_in_words(record: Record) -> str:
    return "; ".join(_settings(record)) if record.seeds else ""


def _settings(record: Record) -> Iterator[str]:
    limits = [f"{record.time_limit:g} s"] if record.time_limit else []
    limits += [f"{record.time_per_customer:g} s for each customer"] if record.time_per_customer else []
    own = ", ".join(f"{m.name} {m.default_time_limit:g} s" for m in record.methods if m.default_time_limit)
    yield f"time limit {' plus '.join(limits) or own or 'none'}"
    if record.iterations:
        yield f"at most {counted(record.iterations, 'iteration')}"
    if record.bound_time:
        yield f"{record.bound_time:g} s for each bound"
    yield f"seed{'s' * (len(record.seeds) > 1)} {_listed(record.seeds)}"
    yield f"{counted(record.threads or 1, 'thread')} for each run"
    yield f"{counted(record.jobs, 'run')} at a time" if record.jobs else "on a Dask cluster"


def _listed(seeds: Sequence[int]) -> str:
    in_a_row = len(seeds) > 3 and list(seeds) == list(range(seeds[0], seeds[0] + len(seeds)))
    return f"{seeds[0]} to {seeds[-1]}" if in_a_row else ", ".join(map(str, seeds))


def _method(method: MethodRecord, digits: int | None) -> str:
    parts = [method.name if method.name == method.definition else f"{method.name} is {method.definition}"]
    parts += [f"with {name} {version}" for name, version in (method.libraries or {}).items()]
    return ", ".join([*parts, *([f"SHA-256 {method.sha256[:digits]}"] if method.sha256 else [])])
