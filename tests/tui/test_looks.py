import subprocess
import sys
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from pykit.review import Document
from pykit.review.document import HEAD
from tests.support import ROOT
from tests.tui.driver import PACKAGE_ROOT

HOSTILE = "[red]x[/] \x1b[31m赤\x1b[0m\x07\t[@click=app.quit]\u202e"
LONG = "外国人参政権について、ｶﾞｲﾄﾞとabcを読んで議論する。" * 12 + "終わり"


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
def test_every_key_is_shown_and_every_line_is_as_wide_as_the_window(start, size):
    tui = start([LONG, LONG + "だ"], size=size)
    for keys in ((), ("enter", "down", "space"), ("t",), ("escape", "s"), ("3",)):
        screen = tui.press(*keys).screen
        assert {cell_len(line) for line in screen.split("\n")} == {size[0]}
        offered = tui.app.keys()
        assert all(f"{it.shown} {it.label}" in screen for it in offered if it.label)


def test_a_long_sentence_wraps_and_follows_the_cursor(start):
    tui = start([LONG]).press("enter", "end")
    lines = tui.screen.split("\n")
    (row,) = [number for number, line in enumerate(lines) if "▲" in line and "┃" in line]
    above = lines[row - 1]
    assert cell_len(above[: above.index("終わり") + 2]) == lines[row].index("▲")
    assert "Sentences" in tui.resize(160, 50).screen
    assert "Sentences" not in tui.resize(20, 8).screen


def test_markup_and_escape_codes_are_text_everywhere(start):
    tui = start([HOSTILE, HOSTILE + "。"], size=(160, 50))
    assert "[/]" in tui.screen
    assert "␛" in tui.screen
    for keys in (("enter", "m"), ("t",), ("escape", "d"), ("escape", "s"), ("3",), ("enter",)):
        assert not set(tui.press(*keys).screen) & set("\x1b\x07\t\u202e")
    assert tui.app.dialog.text == tui.stored()[0].text
    screen = tui.press("escape", "1", "/").paste("[red]x[/] \x1b").press("enter").screen
    assert "with “[red]x[/] ␛”" in screen
    assert len(tui.app.reviewing.sentences.items) == 2


def test_a_line_that_is_too_long_says_so(start):
    tui = start(["あ" * 10_001]).press("enter", "a", "o")
    assert "Over 10,000 characters" in tui.screen
    assert not tui.review.is_saved


def test_the_rest_of_a_file_is_read_behind_the_keys_up_to_a_fault(start, tmp_path):
    path = tmp_path / "text.txt"
    path.write_bytes("本を読む\n".encode() * 3 * HEAD + b"\xff\n")
    tui = start(Document.open(path.name))
    screen = tui.until(lambda: tui.review.document.fault).settle().screen
    assert f"text.txt, line {3 * HEAD + 1}" in screen
    assert "file cut short" in screen
    assert f"1 of {3 * HEAD:,}" in screen


def test_the_picture_puts_each_character_in_its_cell(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", PACKAGE_ROOT)
    subprocess.run([sys.executable, ROOT / "tools/screenshot.py", tmp_path / "a.svg"], check=True)
    shapes = ElementTree.parse(tmp_path / "a.svg").getroot()
    current, wanted = [it for it in shapes if it.text == "権" and float(it.get("x")) > 500][:2]
    assert current.get("x") == wanted.get("x")
    assert current.get("y") != wanted.get("y")
