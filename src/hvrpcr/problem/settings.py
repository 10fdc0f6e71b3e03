"""The options that a method is run with."""

import math
from dataclasses import dataclass

from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import number, whole_number
from hvrpcr.problem.plan import Plan

MOST_THREADS = 256


@dataclass(frozen=True)
class Settings:
    """See `hvrpcr.solve`. A `time_limit` of None stands for the method's default."""

    time_limit: float | None = None
    seed: int = 0
    threads: int = 1
    iterations: int | None = None
    start: Plan | None = None
    plain: bool = False
    fill: float | None = None
    three_opt: bool = True
    fixing: bool = True

    def __post_init__(self) -> None:
        if (
            self.time_limit is not None
            and self.time_limit != math.inf
            and not number("time_limit", self.time_limit)
        ):
            raise InputError("time_limit must be above 0")
        if self.fill is not None and not 0 < number("fill", self.fill) <= 2:
            raise InputError(f"fill is a share of the capacity above 0, not {self.fill:g}")
        object.__setattr__(self, "seed", whole_number("seed", self.seed))
        object.__setattr__(self, "threads", whole_number("threads", self.threads, least=1))
        if self.threads > MOST_THREADS:
            raise InputError(f"threads is {self.threads}, and the limit is {MOST_THREADS}")
        if self.iterations is not None:
            object.__setattr__(self, "iterations", whole_number("iterations", self.iterations, least=1))
