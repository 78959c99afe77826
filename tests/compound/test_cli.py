import json

from tests.support import refusal, run


def test_brackets_line_for_line():
    done = run("compound", stdin="無形文化遺産\r\n\n犬\n昨日山に登った")
    assert done.stdout == "[無形 [文化 遺産]]\n\n犬\n[昨日 山 に 登っ た]\n"


def test_units_as_json():
    row = json.loads(run("compound", "--units", "-O", "json", stdin="旧制 東海 大学\n").stdout)
    assert (row["text"], row["units"]) == ("旧制東海大学", ["旧制", "東海", "大学"])
    assert row["heads"] == [2, 2]


def test_a_drawn_tree_with_its_rules():
    lines = run("compound", "-O", "tree", "--explain", stdin="前日銀総裁\n").stdout.splitlines()
    assert lines[0].startswith("前日銀総裁 固有名詞:役職 former-post")
    assert any(line.startswith("└── 日銀総裁") for line in lines)


def test_a_long_run_warns():
    assert "line 2: a compound of over 32" in run("compound", stdin="犬\n" + "文化" * 200).stderr
    assert "left flat (1 in all)" in run("segment", "--compounds", stdin="文化" * 200).stderr


def test_segment_marks_compounds_in_every_format():
    def printed(*flags):
        return run("segment", "--compounds", *flags, stdin="無形文化遺産を守る\n").stdout

    assert printed("-Owakati") == "[無形 [文化 遺産]] を 守る \n"
    assert [row.split("\t")[2:] for row in printed().splitlines()[:4]] == [
        ["[*"],
        ["[*"],
        ["*]]"],
        [],
    ]
    assert "Compound=*]]" in printed("-Oconllu")
    (compound,) = json.loads(printed("-Ojson"))["compounds"]
    assert (compound["start"], compound["end"], compound["heads"]) == (0, 6, [2, 2])


def test_segment_keeps_pinned_words():
    pinned = "前日\t名詞\n銀\t名詞\n総裁\nEOS\n"
    printed = run("segment", "--compounds", "-p", "-Owakati", stdin=pinned).stdout
    assert printed.replace("[", "").replace("]", "").split() == ["前日", "銀", "総裁"]


def test_refusals(tmp_path):
    assert "leave out -N" in refusal("segment", "--compounds", "-N2")
    assert "from 1 to 100" in refusal("compound", "-N101")
    assert "none.rules" in refusal("compound", "--rules", tmp_path / "none.rules")
