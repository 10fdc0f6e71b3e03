"""The record of a batch: all that a reader needs to repeat it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

# The processor, the system, and the versions of Python, hvrpcr and its solvers' libraries.
Machine = Mapping[str, Any]


@dataclass(frozen=True)
class InstanceRecord:
    """`proved_optimal` is what the table of best known costs says of `best_known`."""

    name: str
    customers: int | None = None
    sha256: str | None = None
    path: str | None = None
    time_limit: float | None = None
    best_known: float | None = None
    proved_optimal: bool = False


@dataclass(frozen=True)
class MethodRecord:
    """`sha256` covers its source and parameters. `libraries` has the versions of the packages that it imports."""

    name: str
    definition: str
    sha256: str | None = None
    default_time_limit: float | None = None
    libraries: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Record:
    """`machines` are those that made the runs, which for stored and remote runs need not be this one."""

    command: str | None = None
    machines: tuple[Machine, ...] = ()
    seeds: tuple[int, ...] = ()
    threads: int | None = None
    jobs: int | None = None
    time_limit: float | None = None
    time_per_customer: float | None = None
    iterations: int | None = None
    bound_time: float | None = None
    methods: tuple[MethodRecord, ...] = ()
    instances: tuple[InstanceRecord, ...] = ()

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Record":
        values: dict[str, Any] = {
            key: tuple(value) if isinstance(value, list) else value for key, value in data.items()
        }
        values["methods"] = tuple(MethodRecord(**item) for item in data["methods"])
        values["instances"] = tuple(InstanceRecord(**item) for item in data["instances"])
        return cls(**values)
