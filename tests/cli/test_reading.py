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
