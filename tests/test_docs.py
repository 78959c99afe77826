"""Runs the examples of the manual: each `console` block in a shell, and each `pycon` as a doctest.

A page's examples run in order, in one empty folder. `...` in their output stands for any text.
"""

import argparse
import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys

import pytest

from pykit.cli import COMMANDS
from pykit.rules.files import parse_rules
from tests.support import COMMAND, ROOT, analyzer, need_module, need_program

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    for command, expected in re.findall(
        r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE
    ):
        script = f'pykit() {{ {shlex.join(COMMAND)} "$@"; }}; {command}'
        done = subprocess.run(
            [need_program("bash"), "-c", script],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        shown = re.sub(r"pykit: compiling .*\n", "", done.stdout)
        assert done.returncode == 0 or "pykit: " in expected, f"{command}\n{shown}"
        assert not expected or doctest.OutputChecker().check_output(expected, shown, FLAGS), (
            f"{command}\n{shown}"
        )


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize(
    "page", [it for it in PAGES if BLOCK.search(it.read_text("utf-8"))], ids=lambda it: it.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    names = {}
    for kind, block in BLOCK.findall(page.read_text("utf-8")):
        for name in re.findall("juman|unidic", block.replace("ja-web", "juman")):
            analyzer(name)
        for module in re.findall(r"(?:import|from) (spacy|distributed)", block):
            need_module(module)
        if kind == "console":
            run_console(block)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
        assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
        names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)[^)]*\)", page.read_text("utf-8"))
    assert [it for it in targets if not (page.parent / it).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.name)
def test_links_to_headings_find_them(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text("utf-8")):
        text = (page.parent / target if target else page).read_text("utf-8")
        headings = re.findall(r"^#+ (.*)", text.lower(), re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", it).replace(" ", "-") for it in headings]


def flags_of(parser):
    for action in parser._actions:
        yield from action.option_strings
        if isinstance(action, argparse._SubParsersAction):
            yield from (flag for it in action.choices.values() for flag in flags_of(it))


@pytest.mark.parametrize("command", COMMANDS)
def test_the_options_that_are_named_exist(command):
    """This covers the commands in running text and in `sh` blocks, which are not run."""
    parser = argparse.ArgumentParser()
    importlib.import_module(f"pykit.cli.{command}").configure(parser)
    manual = "\n".join(page.read_text("utf-8") for page in PAGES)
    uses = " ".join(re.findall(rf"pykit {command}( [^`|#\n]*)", manual))
    flags = re.findall(r" (--[a-z-]+|-[A-Za-z])", re.sub("'[^']*'", "", uses))
    assert set(flags) <= set(flags_of(parser))


def test_the_sample_rules_are_rules():
    page = (ROOT / "docs" / "rules.md").read_text("utf-8")
    (block,) = re.findall(r"^```text\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert len(parse_rules(block).rules) == block.count("\n")
