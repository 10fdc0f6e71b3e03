"""The verifier's folder needs nothing else, and its files may be anything."""

import ast
import gzip
import os
import shutil
import subprocess
import sys
from functools import reduce

import pytest
from builders import ROOT

from hvrpcr import InputError, solve, verify
from hvrpcr.verifier import document

FOLDER = ROOT / "src" / "hvrpcr" / "verifier"
RELEASED = ROOT / "tests" / "verifier" / "version-1"


def test_it_imports_only_the_standard_library_and_numba():
    nodes = [
        node for path in FOLDER.glob("*.py") for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    ]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {
        "." * node.level + (node.module or "")
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.level != 1
    }
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"numba"}


@pytest.mark.parametrize("path", sorted(RELEASED.iterdir()), ids=lambda path: path.name)
def test_a_copy_verifies_a_stored_certificate_without_any_installed_package(path, tmp_path):
    shutil.copytree(FOLDER, tmp_path / "verifier", ignore=shutil.ignore_patterns("__pycache__"))

    def run(file):
        command = [sys.executable, "-S", "-E", "-m", "verifier", file]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)

    outcome = run(path)
    assert (outcome.returncode, outcome.stdout) == (0, f"{verify(path)}\n")
    assert run("missing.json").returncode == 2


@pytest.fixture
def stored(tmp_path):
    solve("example-small", "sweep", certificate=(path := tmp_path / "proof.json"))
    return path


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-9], "cut short"),
        (lambda text: gzip.compress(text)[:-20], "cannot be read"),
        (lambda text: b"\x1f\x8b" + text, "cannot be read"),
        (lambda text: b"", "not JSON"),
        (lambda text: b"\xff" + text, "not JSON"),
        (lambda text: b"[" * 100_000, "not JSON"),
        (lambda text: b"[]", "just the keys"),
        (lambda text: text.replace(b'"version":1', b'"version":2', 1), "only version 1"),
        (lambda text: text.replace(b'"plan":', b'"plan":null,"plan":'), "same key twice"),
        (lambda text: text.replace(b'"capacity":', b'"prize":5,"capacity":'), "'prize' is unknown"),
        (lambda text: text.replace(b'"demand":', b'"demand":-'), "expected a number"),
        (lambda text: text.replace(b'"lower_bound":null', b'"lower_bound":NaN'), "not nan"),
        (lambda text: text.replace(b'"feasible"', b'"\\u001b[2J"'), r"'\\x1b\[2J' is unknown"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(stored, damage, cause):
    stored.write_bytes(damage(stored.read_bytes()))
    with pytest.raises(InputError, match=f"proof.json is not a certificate: .*{cause}"):
        verify(stored)


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_VALUES", "MOST_LISTS"])
def test_an_oversized_file_is_neither_read_nor_written(stored, limit, monkeypatch):
    stored.write_bytes(gzip.compress(stored.read_bytes()))
    monkeypatch.setattr(document, limit, 10)
    with pytest.raises(InputError, match="than the limit"):
        verify(stored)
    with pytest.warns(UserWarning, match="not written: the verifier would refuse"):
        assert solve("example-small", "sweep", certificate=stored).feasible


def test_a_value_that_is_too_deep_to_quote_is_refused(stored):
    certificate = document.load(stored)
    certificate["instance"]["customers"][0]["x"] = reduce(lambda inner, _: [inner], range(20_000), [])
    with pytest.raises(InputError, match="is not a certificate"):
        verify(certificate, "example-small")


def test_compiled_code_is_not_used_once_another_file_has_changed_or_it_is_damaged(tmp_path):
    shutil.copytree(FOLDER, copy := tmp_path / "verifier", ignore=shutil.ignore_patterns("__pycache__"))
    kernel = "from .machine import WIDTH, compiled\n@compiled\ndef width():\n    return WIDTH\n"
    (copy / "trial.py").write_text(kernel, encoding="utf-8")
    script = "from verifier import document, trial\nwith document.checking('it'): print(trial.width())"

    def run():
        command, folder = [sys.executable, "-c", script], {"NUMBA_CACHE_DIR": str(tmp_path / "kept")}
        options = {"cwd": tmp_path, "env": os.environ | folder, "capture_output": True, "encoding": "utf-8"}
        return subprocess.run(command, check=False, **options)

    for width in (1, 2):
        with (copy / "machine.py").open("a", encoding="utf-8") as file:
            file.write(f"WIDTH = {width}\n")
        assert run().stdout == f"{width}\n"
    for index in tmp_path.glob("kept/**/*.nbi"):
        index.write_bytes(b"")
    assert "compiled code is damaged; delete" in run().stderr
