import re
import shlex

import pytest

from pykit import Corrector
from tests.support import refusal, run
from tests.tui.driver import Terminal

COLOUR = re.compile(r"\x1b\[(?:\d+;)*(?:[34][0-8]|9[0-7]|10[0-7])(?:;\d+)*m")


def test_four_keys_typed_ahead_correct_solve_save_and_leave(tmp_path):
    with Terminal(cwd=tmp_path) as terminal:
        status, parting = terminal.expect("quit").send("\r sq").finish()
    assert (status, "pykit segment --db pykit.db" in parting) == (0, True)
    assert COLOUR.search(terminal.output)
    done = run("segment", "--db", tmp_path / "pykit.db", "-Owakati", stdin="外国人参政権\n")
    assert done.stdout.split() == ["外国", "人", "参政", "権"]


def test_an_edit_survives_a_kill_and_the_next_exit_says_it_is_unsolved(tmp_path, db):
    (tmp_path / "text.txt").write_text("外国人参政権\n", "cp932")
    arguments = ("text.txt", "--encoding", "cp932")
    with Terminal(*arguments, cwd=tmp_path, PYKIT_DB=str(db), NO_COLOR="1") as terminal:
        terminal.expect("quit").send("\rj ").expect("1 unsolved")
    assert not COLOUR.search(terminal.output)
    assert len(Corrector(db).constraints.items()) == 1
    with Terminal(*arguments, "--db", db, cwd=tmp_path) as terminal:
        _, parting = terminal.expect("1 unsolved").send("\x03").finish()
    assert f"pykit solve --db {shlex.quote(str(db))}" in parting
    assert f"pykit segment --db {shlex.quote(str(db))} --encoding cp932 text.txt" in parting


def test_it_ends_when_its_terminal_is_gone(tmp_path):
    with Terminal(cwd=tmp_path) as terminal:
        assert terminal.expect("quit").vanish() != 0


def test_leaving_at_once_makes_no_file(tmp_path):
    with Terminal(cwd=tmp_path) as terminal:
        status, parting = terminal.expect("quit").send("q").finish()
    assert (status, list(tmp_path.iterdir())) == (0, [])
    assert "pykit.db was not made" in parting


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["absent.txt"], "cannot read absent.txt"), (["--db", "no/such.db"], "its folder is missing")],
)
def test_a_mistake_gets_one_line(tmp_path, arguments, cause):
    with Terminal(*arguments, cwd=tmp_path) as terminal:
        status, said = terminal.finish()
    assert (status, said.count("\n"), cause in said) == (1, 1, True)


def test_without_a_terminal_it_says_so():
    assert "needs a terminal" in refusal("tui")
