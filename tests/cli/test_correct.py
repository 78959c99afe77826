import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from pykit import Corrector
from tests.support import SHARED, analyzer, corpus_path, refusal, run


def test_correct_once(db):
    text = "外国人参政権を議論する"
    assert run("segment", "-Owakati", stdin=text).stdout.startswith("外国 人参 政権")
    assert (
        "added the word 推し活" in run("correct", "--db", db, "外国/人/参政/権", "推し活/だ").stdout
    )
    done = run("segment", "-Owakati", stdin=text, env={**os.environ, "PYKIT_DB": str(db)})
    assert done.stdout == "外国 人 参政 権 を 議論 する \n"

    changed = run("diff", "--db", db, stdin=f"犬\n[red]{text}\n")
    assert changed.stdout.splitlines()[:2] == [
        "standard input:2",
        "- [/red/]/外国/人参(名詞,一般)/政権(名詞,一般)/を/議論/する",
    ]
    assert "1 of 2 sentences" in changed.stderr
    run("undo", "--db", db)
    assert run("diff", "--db", db, stdin=text).stdout == ""


def test_a_conflict_offers_the_ways_out(db):
    run("correct", "--db", db, "外国/人/参政/権")
    report = run("correct", "--db", db, "外国/人参/政権", status=1).stdout
    for part in (
        "correction 1: 外国/人/参政/権",
        "add a rule",
        "change a rule",
        "drop a rule",
        "drop a correction",
    ):
        assert part in report
    run("solve", "--db", db, status=1)
    run("correct", "--db", db, "--replace", "外国/人参/政権")
    assert run("constraints", "list", "--db", db).stdout == "2\tcorrection\t外国/人参/政権\n"


def test_from_a_corpus_sets_conflicts_aside_and_solves_the_rest(db, tmp_path):
    gold = tmp_path / "gold.slash"
    gold.write_text(
        "犬/名詞 だ/助動詞\n外国/名詞 人/名詞 参政/名詞 権/名詞\n"
        "外/名詞 国人/名詞 参政/名詞 権/名詞\n"
        "推し活/名詞\n図書/名詞 館/名詞\n"
    )
    report = run("correct", "--db", db, "--from", gold, "--limit", "3").stdout
    assert "stored 3 corrections and 1 guard" in report
    assert "3 constraints hold, 1 set aside" in report
    assert (
        run("segment", "--db", db, "-Owakati", stdin="外国人参政権\n推し活\n図書館").stdout
        == "外国 人 参政 権 \n推し活 \n図書館 \n"
    )


@pytest.mark.parametrize(
    ("command", "texts"),
    [
        ("constraints", ["外国/人(名詞,接尾)/参政/権", r"a\/b/\(\t犬(?)"]),
        ("rules", ["[@noun] [@prefix] -> +C = 5  # why", '[surface="a b"] -> -7']),
        ("words", ["推し活,,,", '"1,2-ジオール",,,force,名詞,一般']),
    ],
)
def test_items_are_edited_exported_and_imported(db, tmp_path, command, texts):
    run(command, "add", "--db", db, texts[1], "犬" if command != "rules" else "[] -> +1")
    run(command, "edit", "--db", db, 2, texts[0])
    run(command, "disable", "--db", db, 1)
    exported = run(command, "export", "--db", db).stdout
    assert all(text.lstrip('"') in exported for text in texts)
    (tmp_path / "export").write_text(exported, newline="\r\n", encoding="utf-8-sig")
    for _ in range(2):
        run(command, "import", "--db", tmp_path / "twin.db", tmp_path / "export")
    assert run(command, "export", "--db", tmp_path / "twin.db").stdout == exported
    run(command, "remove", "--db", db, 1, 2)
    assert run(command, "list", "--db", db).stdout == ""
    assert "list` shows the numbers" in refusal(command, "remove", "--db", db, 1)


def test_constraints_are_imported_as_a_spreadsheet_saves_them(db, tmp_path):
    rows = tmp_path / "rows.csv"
    rows.write_text('Guard,"犬(名詞,一般)/だ"\n"correction";"""/猫/"""\n鳥/だ\n')
    expected = 'guard\t犬(名詞,一般)/だ\ncorrection\t\\"/猫/"\ncorrection\t鳥/だ\n'
    for _ in range(2):
        run("constraints", "import", "--db", db, "--no-solve", rows)
        assert run("constraints", "export", "--db", db).stdout == expected
        rows.write_text(expected)
    rows.write_text("My corrections\n")
    assert "line 1: expected correction or guard" in refusal(
        "constraints", "import", "--db", db, rows
    )


def test_a_bad_line_imports_nothing(db, tmp_path):
    Corrector(db)
    (tmp_path / "my.rules").write_text("[] -> +1\n[tag=名刺] -> +1\n")
    assert "my.rules, line 2, column 2: ipadic has no tag 名刺" in refusal(
        "rules", "import", "--db", db, tmp_path / "my.rules"
    )
    assert run("rules", "list", "--db", db).stdout == ""


def test_an_empty_gold_corpus_is_refused():
    assert "no sentences" in refusal("eval", "-")


def test_explain(db, tmp_path):
    shown = run("explain", "外国人参政権", "--against", "外国/人/参政/権").stdout
    assert "loses by 1438" in shown
    assert "lacks 推し活" in run("explain", "--against", "推し活").stdout
    run("rules", "add", "--db", db, '[surface="<&["] -> +angle = 12')
    shown = run(
        "explain", "--db", db, "犬<&[red]\x1b", "--arcs", "--svg", tmp_path / "a.svg"
    ).stdout
    assert "+12 angle" in shown
    assert "\x1b" not in shown
    assert "犬<&[red]␛" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("name", "gold"), [("juman", "kwdlc-dev.knp"), ("unidic", "ja-gsd-dev.conllu")]
)
def test_eval_agrees_with_the_reference_scorer(tmp_path, name, gold):
    analyzer(name)
    gold, scorer = corpus_path(gold), [sys.executable, "-X", "utf8", SHARED / "tools/score.py"]
    text = subprocess.check_output([*scorer, "text", gold])
    run("segment", "-d", name, "-O", "", "-o", tmp_path / "out", stdin=text)
    expected = json.loads(subprocess.check_output([*scorer, "score", gold, tmp_path / "out"]))
    assert json.loads(run("eval", "-d", name, "-Ojson", gold).stdout) == expected
    assert "commonest errors" in run("eval", "-d", name, gold).stdout


def test_an_ascii_locale_takes_utf8_text_and_file_names(db, small_dictionary):
    ascii = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    added = run("words", "add", "--db", db, "-d", small_dictionary, "推し活", env=ascii)
    assert "stored word 1: 推し活" in added.stdout
    assert "推し活" in run("explain", "--db", db, "推し活", env=ascii).stdout
    assert "not valid UTF-8" in refusal("words", "add", "--db", db, "\udcff", env=ascii)
