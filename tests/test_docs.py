"""The manual's commands and snippets run, and what it shows as output is what they print."""

import doctest
import inspect
import re
import shlex
import shutil
from functools import cached_property
from operator import attrgetter
from types import FunctionType

import pytest
import typer
from builders import ROOT

import hvrpcr
from hvrpcr.cli.commands import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")


def without_times(text):
    return [" ".join(re.sub(r"[\d.]+ s\b", "", line).split()) for line in text.splitlines()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_works_as_written(page, cli, tmp_path):
    """`console` and `python` blocks are run in order; `sh` blocks set up or take minutes, and are not."""
    for folder in ("samples", "heuristics"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(
        r"^```(console|python|json)\n(.*?)^```", text, re.DOTALL | re.MULTILINE
    ):
        if language == "json":
            (tmp_path / ("plan.json" if '"routes"' in block else "instance.json")).write_text(block)
        elif file := re.match(r"# (\w+\.py)\n", block):
            (tmp_path / file[1]).write_text(block)
        elif language == "python":
            exec(block, names)
        for command, shown in re.findall(r"^\$ hvrpcr (.*)\n((?:[^$\n].*\n|\n)*)", block, re.MULTILINE):
            outcome = cli(*shlex.split(command, comments=True))
            expected = re.search(r"# exits with (\d)", command)
            assert outcome.status == (int(expected[1]) if expected else 0), (command, outcome.err)
            assert set(without_times(shown)) - {"", "..."} <= set(without_times(outcome.out)), outcome.out
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists()


def test_the_reference_has_every_public_name_command_and_option():
    commands = typer.main.get_command(app).commands
    flags = {
        flag
        for command in commands.values()
        for item in command.params
        for flag in item.opts
        if flag[:2] == "--"
    }
    assert [
        name for name in (*hvrpcr.__all__, *commands, *flags) if not re.search(rf"`[^`]*{name}\b", REFERENCE)
    ] == []


def methods_in_the_reference():
    """Each as CLASS.METHOD, with the arguments that the reference gives it."""
    return {
        f"{owner}.{method}": re.findall(r"\w+", arguments)
        for owner, cell in re.findall(r"^\| `([A-Z]\w+)[^|]*\|(.*)", REFERENCE, re.MULTILINE)
        for method, arguments in re.findall(r"`(\w+)\(([^`]*)\)`", cell)
    }


def arguments_of(name):
    public = attrgetter(name)(hvrpcr)
    is_error = isinstance(public, type) and issubclass(public, Exception)
    return set() if is_error else set(inspect.signature(public).parameters) - {"self"}


@pytest.mark.parametrize("name", [*hvrpcr.__all__, *methods_in_the_reference()])
def test_help_names_every_argument_and_has_an_example_that_needs_no_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(attrgetter(name)(hvrpcr))
    assert arguments_of(name) - set(re.findall(r"\w+", text.split(">>>")[0])) == set()
    assert set(methods_in_the_reference().get(name, ())) <= arguments_of(name)
    names = {public: getattr(hvrpcr, public) for public in hvrpcr.__all__} | {"hvrpcr": hvrpcr}
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, name, None, 0))
    assert outcome.attempted
    assert not outcome.failed


def test_help_explains_every_member_of_a_public_class():
    classes = filter(inspect.isclass, (getattr(hvrpcr, name) for name in hvrpcr.__all__))
    assert [
        f"{owner.__name__}.{name}"
        for owner in classes
        for name, member in vars(owner).items()
        if isinstance(member, FunctionType | classmethod | property | cached_property)
        and not (name.startswith("_") or member.__doc__)
    ] == []
