"""The command line. Commands import what they need when they run, so that --help is instant."""

import os
import sys
import time

from hvrpcr.cli.streams import finish_streams, prepare_streams

STARTED = time.perf_counter()


def main() -> None:
    # Our matrices are small, and BLAS threads would break the promise of one core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    prepare_streams()

    from hvrpcr.cli.commands import app

    try:
        app(prog_name="hvrpcr")
    except SystemExit as leaving:
        status = leaving.code if finish_streams() else 2
        supervise = sys.modules.get("hvrpcr.supervise")
        if supervise and supervise.work_is_winding_down():
            # Native code that is still running would crash an orderly shutdown.
            os._exit(int(status or 0))
        raise SystemExit(status) from None
