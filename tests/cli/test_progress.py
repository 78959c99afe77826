"""A long job draws a bar on a terminal, and none in a pipe. Here every job counts as long."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest

from pykit.cli import main, progress
from tests.support import need_module

JOBS = [
    ("segment -d toy text", "analysed"),
    ("compound text", "analysed"),
    ("diff -d toy --normalize text", "comparing"),
    ("eval -d toy gold.words", "scoring"),
    ("dict build toy -o toy.pkd", "compiling"),
]


def drained(descriptor):
    chunks = []
    # A terminal whose other end is closed gives an error, not an end of file.
    with open(descriptor, "rb", buffering=0) as stream, suppress(OSError):
        while chunk := stream.read(65536):
            chunks.append(chunk)
    return b"".join(chunks).decode()


@pytest.fixture
def messages(tmp_path, monkeypatch):
    """Run a command with its streams on a "terminal", "pipe" or "file", and return its stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    (tmp_path / "text").write_text("為替相場\n", encoding="utf-8")
    (tmp_path / "gold.words").write_text("為替 相場\n", encoding="utf-8")
    openers = {"terminal": need_module("pty").openpty, "pipe": os.pipe}

    def run(command, **kinds):
        read = {}
        with ThreadPoolExecutor() as pool, ExitStack() as stack, monkeypatch.context() as patch:
            for name, kind in kinds.items():
                target = "out"
                if kind != "file":
                    source, target = openers[kind]()
                    read[name] = pool.submit(drained, source)
                patch.setattr(sys, name, stack.enter_context(open(target, "w", encoding="utf-8")))
            assert main(command.split()) == 0
        return read["stderr"].result()

    return run


@pytest.mark.parametrize(("command", "stage"), JOBS)
def test_a_bar_is_drawn_only_on_a_terminal(messages, tmp_path, command, stage):
    assert stage in messages(command, stdout="file", stderr="terminal").partition("\x1b")[2]
    results = (tmp_path / "out").read_bytes()
    assert "\x1b" not in messages(command, stdout="file", stderr="pipe")
    assert (tmp_path / "out").read_bytes() == results


@pytest.mark.parametrize("command", [command for command, _ in JOBS[:3]])
def test_results_that_may_reach_a_pager_have_no_bar(messages, command):
    assert "\x1b" not in messages(command, stdout="pipe", stderr="terminal")
