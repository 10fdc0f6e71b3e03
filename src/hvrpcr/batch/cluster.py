"""Runs jobs on a Dask cluster. A job carries its instance and its plug-in's files; workers need only hvrpcr."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hvrpcr.batch.jobs import Job, code_digest
from hvrpcr.batch.local import Notify, Runner
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.result import Result

_SECONDS_TO_CONNECT = 4
_PER_THREAD = threading.local()


def run_on_cluster(jobs: Sequence[Job], address: str, notify: Notify) -> Iterator[tuple[int, Result]]:
    """Each job's index and result, as they end. The scheduler gives a lost worker's jobs to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'hvrpcr[dask]'") from None
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        if not client.nthreads():
            notify(f"Waiting for a worker: dask worker {address} --nthreads 1")
        futures = {
            client.submit(_Task(job, code_digest()).run, pure=False): index for index, job in enumerate(jobs)
        }
        for future in distributed.as_completed(futures, loop=client.loop):
            index = futures[future]
            if future.status not in ("finished", "error"):
                notify("The scheduler was lost.")
                raise KeyboardInterrupt  # like Ctrl-C, this leaves a batch to resume
            try:
                result = future.result()
            except Exception as error:
                result = jobs[index].failed(
                    f"The cluster could not run it: {type(error).__name__}: {error}"[:300]
                )
                result = replace(result, interrupted=future.status != "error")
            yield index, result


class _Task:
    """Opaque to Dask, which would otherwise take a job's fields apart in search of futures."""

    def __init__(self, job: Job, code: str) -> None:
        self._job, self._code = job, code

    def run(self) -> Result:
        if self._code != code_digest():
            return self._job.failed("The worker has another version of hvrpcr.")
        if not hasattr(_PER_THREAD, "runner"):
            _PER_THREAD.runner = Runner()
        runner: Runner = _PER_THREAD.runner
        return runner.run(self._job)
