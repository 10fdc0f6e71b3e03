"""A command loads only what it needs."""

import re
import subprocess
import sys

import pytest
from builders import EXAMPLE, ROOT, TABLE_7

from hvrpcr import check, write_instance
from hvrpcr.formats.writing import write_result

LIBRARIES = "numba|highspy|pulp|matplotlib|openpyxl|scipy|fastapi"
BATCHES = r"hvrpcr\.(batch|experiments|app|report\.batch|validation\.(comparison|statistics))"
SOLVERS = r"hvrpcr\.(solving|methods|heuristics|models)"
WRITERS = r"hvrpcr\.formats\.(writing|inspection|plans\.writer)"
PRINT_OUTS = r"hvrpcr\.formats\.plans\.(text|sheets)"
BENCHMARKS = r"hvrpcr\.formats\.instances\.(golden|solomon|cordeau|vrplib_reader)"
TABLES = [ROOT / "samples/customers.csv", ROOT / "samples/plan.csv", "--fleet", ROOT / "samples/fleet.csv"]


@pytest.mark.parametrize(
    ("command", "needless"),
    [
        (["--help"], ["numpy", r"hvrpcr\.formats", SOLVERS]),
        (["check", "instance.json", "plan.json"], [SOLVERS, WRITERS, PRINT_OUTS, BENCHMARKS]),
        (["check", *TABLES], [SOLVERS, WRITERS, PRINT_OUTS, r"hvrpcr\.formats\.plans\.json_plans"]),
        (["solve", "example", "--method", "sweep"], [WRITERS, PRINT_OUTS, BENCHMARKS]),
    ],
)
def test_a_quick_command_loads_only_what_it_needs(tmp_path, command, needless):
    write_instance(EXAMPLE, tmp_path / "instance.json")
    write_result(EXAMPLE, check(EXAMPLE, TABLE_7), tmp_path / "plan.json")
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "hvrpcr", *command],
        capture_output=True,
        text=True,
        cwd=tmp_path,
    )
    loaded = re.findall(r"(?m)^import time:.*\| +(\S+)$", run.stderr)
    unwanted = re.compile(rf"({'|'.join([LIBRARIES, BATCHES, *needless])})\b")
    assert (run.returncode, "hvrpcr.cli" in loaded) == (0, True)
    assert list(filter(unwanted.match, loaded)) == []
