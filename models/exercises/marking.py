"""How an answer is marked. Whatever it is, the lesson goes on."""

import functools
import math
from numbers import Real


class Unanswered(Exception):
    pass


class Wrong(Exception):
    """Its text is a hint."""


def exercise(label):
    """Turns a check, which raises `Wrong` or returns a closing remark, into a function that prints the verdict."""

    def decorate(check):
        @functools.wraps(check)
        def mark(answer):
            try:
                verdict = f"right. {check(given(answer))}"
            except Unanswered:
                verdict = "not answered yet."
            except Wrong as hint:
                verdict = f"not yet. {hint}"
            except Exception as error:
                verdict = f"not yet. Trying your answer raised {type(error).__name__}: {error}"
            print(f"Exercise {label}: {verdict}")

        return mark

    return decorate


def given(answer):
    if answer is None or answer is ...:
        raise Unanswered
    return answer


def expect_number(answer, right, hint, slips=()):
    """`slips` has a hint of its own for each likely mistake."""
    if not isinstance(answer, Real):
        raise Wrong(f"Give a number, not {answer!r}.")
    if not math.isclose(answer, right, abs_tol=0.005):
        raise Wrong(dict(slips).get(answer, hint))
