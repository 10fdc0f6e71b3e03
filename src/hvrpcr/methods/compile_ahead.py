"""On a first run, has a second process compile the bounds' kernels while this one compiles the search.

Numba compiles one function at a time in a process. The second one solves a small instance, and what it
compiles on the way reaches this one through the cache.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache

from hvrpcr.problem.arrays import Arrays
from hvrpcr.problem.cores import usable_cores
from hvrpcr.problem.generator import generate
from hvrpcr.problem.run import Run

_CUSTOMERS, _STOPS = 16, 5
_NICENESS = 10


@cache
def compile_ahead() -> None:
    if usable_cores() < 2:
        return
    with suppress(OSError):  # then each kernel is compiled when it is needed
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import main; main()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        threading.Thread(target=_reap, args=[child], daemon=True).start()


def _reap(child: "subprocess.Popen[bytes]") -> None:
    with child:
        child.wait()


def main() -> None:
    """The second process. It ends at once if the first one does, which closes its input."""

    def follow_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    threading.Thread(target=follow_parent, daemon=True).start()
    rehearse_proof()
    if hasattr(os, "nice"):  # a small instance needs no more, and its clock is running by now
        os.nice(_NICENESS)
    rehearse_q_routes()


def rehearse_proof() -> Run:
    """By labelling, since the first process comes to enumeration soonest itself."""
    from hvrpcr.models.routes.columns import Columns
    from hvrpcr.models.routes.ng_pricing import Effort, LabellingPricer
    from hvrpcr.models.routes.node import Tactics
    from hvrpcr.models.routes.tree import Tree

    arrays, run = _small_instance(), Run()
    pricer = LabellingPricer.of(arrays, run, Effort(), 1)
    Tree(arrays, run, Tactics(), pricer, Columns.of(arrays, ())).grow()
    return run


def rehearse_q_routes() -> float:
    from hvrpcr.models.lagrangian.bound import QRouteBound
    from hvrpcr.models.simple_bound import simple_bound

    arrays = _small_instance()
    return QRouteBound(arrays, simple_bound(arrays), Run()).next_round()


def _small_instance() -> Arrays:
    return Arrays.of(generate(customers=_CUSTOMERS, max_stops=_STOPS))
