"""Runs the examples of the manual: each `console` block in a shell, and each `pycon` as a doctest.

A page's examples run in order, in one empty folder. `...` in their output stands for any text.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys

import pytest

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
