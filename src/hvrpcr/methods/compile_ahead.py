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

_CUSTOMERS = 30  # too many to enumerate their routes
_SECONDS = 2


@cache
def compile_ahead() -> None:
    if usable_cores() < 2:
        return
    with suppress(OSError):  # then each kernel is compiled when it is needed
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import rehearse; rehearse()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        threading.Thread(target=_reap, args=[child], daemon=True).start()


def _reap(child: "subprocess.Popen[bytes]") -> None:
    with child:
        child.wait()


def rehearse() -> None:
    """The second process. It ends at once if the first one does, which closes its input."""

    def follow_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    threading.Thread(target=follow_parent, daemon=True).start()
    from hvrpcr.models.lagrangian.bound import QRouteBound
    from hvrpcr.models.routes.exact import prove_by_routes
    from hvrpcr.models.simple_bound import simple_bound

    arrays, run = Arrays.of(generate(customers=_CUSTOMERS)), Run()
    with run.phase(_SECONDS):
        prove_by_routes(arrays, run)
    QRouteBound(arrays, simple_bound(arrays), run).next_round()
