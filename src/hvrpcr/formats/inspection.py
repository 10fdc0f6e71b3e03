"""Shows how files are read, also where they cannot be read yet."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hvrpcr.formats.files import PathLike
from hvrpcr.formats.instances.reader import build_instance
from hvrpcr.formats.options import ReadingOptions
from hvrpcr.formats.plans.reader import parse_plan_file
from hvrpcr.formats.reading import Question, Reading, UnsettledError
from hvrpcr.problem.errors import InputError


def inspect(instance: PathLike, plan: PathLike | None = None, **options: Any) -> Reading:
    """How an instance's files, and a plan, are understood. Nothing is solved.

    Args:
        instance: The file, as for `read_instance`.
        plan: A plan to read for it.
        options: The keywords of `read_instance`.

    Returns:
        The tables, each column's field and unit, the depot, and totals. Where `read_instance` would raise an
        error, the reading is not `complete`, and its `questions` have the options that would complete it.

    >>> inspect("example").totals["customers"]
    20
    """
    reading = Reading(file=str(instance))
    problem = None
    with _as_questions(reading):
        reading.options = ReadingOptions(**options)
        problem = build_instance(instance, reading)
    if plan is not None:
        reading.plan_file = str(plan)
        with _as_questions(reading):
            routes = [route for route in parse_plan_file(plan, problem, reading).routes if route.customers]
            if problem is not None:  # only the instance tells stops from other words
                stops = sum(len(route.customers) for route in routes)
                reading.totals |= {"routes": len(routes), "stops": stops}
    return reading


@contextmanager
def _as_questions(reading: Reading) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        for question in error.questions if isinstance(error, UnsettledError) else [Question(str(error))]:
            if not any(question.text.endswith(asked.text) for asked in reading.questions):
                reading.questions.append(question)
