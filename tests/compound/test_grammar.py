import pytest

import pykit
from pykit.compound import CompoundParser
from tests.support import analyzer

WORDS = """\
[classes]
g:抽象 > 試験
[words]
*.g:試験.l:外国.t:過去.e:非優先 = 文化
[rules]
"""


def with_rules(tmp_path, text):
    path = tmp_path / "own.rules"
    path.write_text(text, encoding="utf-8")
    return CompoundParser(analyzer(), rules=path)


def test_a_users_rule_changes_the_tree(tmp_path):
    tree = with_rules(tmp_path, "; mine\n(普通名詞 名詞.w:無形 名詞.w:文化).").parse("無形文化遺産")
    assert str(tree) == "[[無形 文化] 遺産]"
    assert tree.children[0].rule.endswith("own.rules:2")


@pytest.mark.parametrize(
    ("parts", "fits", "fails"),
    [
        ('* 名詞.w:"文化/ぶんか"', "無形文化", "無形遺産"),
        ('* *.w:"文化/もんげ",遺産', "無形遺産", "無形文化"),
        ("* *.g:試験&抽象物", "無形文化", "無形遺産"),
        ("* *.g:^試験", "無形遺産", "無形文化"),
        ("* *.g:試験,人", "無形選手", "無形遺産"),
        ("* *.l:外国.t:過去.e:非優先", "無形文化", "無形遺産"),
        ("* *.l:日本.t:現在", "無形遺産", "無形文化"),
        ("固有名詞.p:*市 単語.w:文化", "横浜文化", "横浜市文化"),
        ("固有名詞.p:%市 *.w:文化", "横浜市文化", "横浜文化"),
        ("固有名詞.p:$行政区画 *.w:文化", "横浜市文化", "田中文化"),
        ("* *.p:%総裁", "日銀総裁", "日銀理事"),
        ("* *) {pccatck(1, %県, 2, %知事, +f)}", "新潟県知事", "横浜市知事"),
        ("* * *) {pccatck([1, 2], [*政党, *政党], 3, %政党)}", "自民民主両党", "自民奈良両党"),
        ("* *) {corpusm(1, 2)}", "車両基地", "鉛筆基地"),
        ("* *) {corpusm(1, 2)}", "電車基地", "田中基地"),
        ("* *) {part-of(1, 2)}", "京都宇治", "奈良宇治"),
    ],
)
def test_conditions(tmp_path, parts, fits, fails):
    own = with_rules(tmp_path, f"{WORDS}own: (普通名詞 {parts}{'' if ')' in parts else ')'} +30.")
    assert own.parse(fits).rule == "own"
    assert own.parse(fails).rule != "own"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n(名詞 名詞 めいし).", "line 2, column 8: there is no tag めいし"),
        ("(名詞 名詞.p:%無 名詞)", "line 1, column 11: there is no proper-noun class 無"),
        ("(名詞 名詞.x:犬 名詞)", "line 1, column 8: an attribute is one of"),
        ("(名詞 名詞 名詞", 'line 1, column 10: expected another part or ")", but the file ends'),
        ("(名詞 名詞).", "line 1, column 1: a rule has a result and then 2 to 8 parts"),
        ("(名詞 * *) {near(1, 2)}", "line 1, column 11: a check is part-of, pccatck or corpusm"),
        ("(名詞 * *) {part-of(1, 3)}", "line 1, column 22: the rule's parts are numbered 1 to 2"),
        ("(名詞 * *) +99999.", "line 1, column 10: a bonus is a number"),
        ("[grammar]", "line 1, column 2: a section is"),
        ("[classes]\ng: > 人", "line 2, column 6: there is already a general class 人"),
    ],
)
def test_a_fault_names_its_line_and_column(tmp_path, text, message):
    with pytest.raises(pykit.InputError) as caught:
        with_rules(tmp_path, text)
    assert f"own.rules, {message}" in str(caught.value)
