"""Every command reads a user's file in the same way. The command runs in this process."""

import pytest

from pykit import Analyzer, Corrector


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


def test_words_import_reads_columns_as_a_user_dictionary_does(pykit, db, saved):
    words = saved("単語,読み\n推し活,オシカツ\n")
    pykit("words", "import", words)
    (imported,), (given,) = Analyzer(db=db)("推し活"), Analyzer(user_dicts=words)("推し活")
    assert (imported.pos, imported.reading) == (given.pos, "オシカツ")


def test_errors_replace_reaches_compound_rules(pykit, saved):
    rules = saved("; 自分の規則です。".encode() + b"\xff\n", "own.rules")
    command = ["segment", "--db=", "-Owakati", "--compound-rules", rules, saved("文化遺産\n")]
    assert "--errors replace" in pykit(*command, status=1)[0]
    assert "文化" in pykit(*command, "--errors", "replace")[0]


@pytest.mark.parametrize("command", ["diff", "solve --reference", "idioms extract"])
def test_raw_text_that_looks_like_a_corpus(pykit, db, saved, command):
    Corrector(db).words.add("タピ活")
    command = [*command.split(), saved("TCP/IP\nI/O\nA/B\n猫\n")]
    (line,) = pykit(*command, status=1)
    assert "line 4" in line
    assert "--format text" in line
    pykit(*command, "--format", "text")


def test_spaces_are_not_dropped_in_silence(pykit, db, saved):
    Corrector(db).words.add("タピ活")
    text = saved("タピ 活 です\n")
    assert "--format text" in "".join(pykit("diff", text))
    assert pykit("diff", text, "--format", "text") == ["pykit: 0 of 1 sentence changed"]
    assert pykit("diff", text, "--format", "words")[-1] == "pykit: 1 of 1 sentence changed"


@pytest.mark.parametrize("command", ["eval --db=", "correct --from"])
def test_a_corpus_that_looks_like_raw_text(pykit, saved, command):
    command = [*command.split(), saved("スカイツリー\n")]
    assert "pass --format" in pykit(*command, status=1)[0]
    pykit(*command, "--format", "words")


def test_the_tui_takes_the_format(pykit, saved, monkeypatch):
    shown = []
    monkeypatch.setattr("pykit.cli.tui._has_terminal", lambda: True)
    monkeypatch.setattr("pykit.tui.ReviewApp.run", lambda app: shown.append(app.review.document))
    pykit("tui", saved("猫 が いる\n"), "--format", "text")
    assert [(it.text, it.words) for it in shown[0].sentences] == [("猫 が いる", ())]
