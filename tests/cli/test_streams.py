"""Standard output under a narrow encoding."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
from hvrpcr.cli.streams import prepare_streams
from hvrpcr.formats.tables.sheets import csv_text
prepare_streams()
print({}, end="")
"""


@pytest.mark.parametrize(
    ("printed", "environment", "expected"),
    [
        ("csv_text([['é', '서울']])", {"PYTHONIOENCODING": "cp1252"}, "é,서울\r\n".encode("utf-8-sig")),
        ("csv_text([['a', 1]])", {"PYTHONIOENCODING": "cp1252"}, b"a,1\r\n"),
        ("'é 서'", {"PYTHONIOENCODING": "cp1252"}, b"\xe9 \\uc11c"),
        ("'é 서'", {"PYTHONIOENCODING": "", "LC_ALL": "C", "PYTHONUTF8": "0"}, "é 서".encode()),
    ],
)
def test_redirected_output_loses_nothing(printed, environment, expected):
    program = PROGRAM.format(printed).encode()
    done = subprocess.run(
        [sys.executable, "-"], input=program, capture_output=True, env=os.environ | environment, check=True
    )
    assert done.stdout == expected
