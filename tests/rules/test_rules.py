import pytest
from hypothesis import given
from hypothesis import strategies as st

from pykit import Analyzer, InputError, Word
from pykit.rules import (
    Condition,
    Rule,
    RuleSyntaxError,
    format_rule,
    parse_rule,
    parse_rules,
    read_rules,
)
from tests.support import analyzer

TEXT = "お茶をxyzで飲んだ"  # お茶 を xyz で 飲ん だ


@pytest.mark.parametrize(
    ("pattern", "times"),
    [
        ("[]", 6),
        ("[surface=を|で]", 2),
        ("[surface!=を]", 5),
        ("[lemma=飲む]", 1),
        ("[tag=助詞,格助詞]", 2),
        ("[pos2=自立]", 1),
        ("[conjugation_form=連用タ接続]", 1),
        ("[@function]", 3),
        ("[!@function]", 3),
        ("[script=hiragana]", 3),
        ("[script=mixed|latin]", 3),
        ("[length=2]", 2),
        ("[length>2]", 1),
        ("[length<=1]", 3),
        ("[unknown]", 1),
        ("[known length>=2]", 2),
        ("[before=茶]", 1),
        ("[surface=で after=飲ん]", 1),
        ("[surface=で after=食]", 0),
        ("[first]", 1),
        ("[!last]", 5),
        ("[opening=お茶 closing=xyzで飲んだ]", 1),
        ("[] []", 5),
        ("^ [@noun]", 1),
        ("[@function] $", 1),
        ("[@noun] $", 0),
        ("[surface=を] [unknown]", 1),
        ("[] [] {same_script}", 1),
        ("[] [] {different_script}", 4),
        ("[] [] {bunsetsu}", 2),
        ("[] [] {no_bunsetsu same_script}", 1),
    ],
)
def test_a_rule_fires_where_its_conditions_hold(pattern, times):
    ruled = Analyzer(analyzer().dictionary, rules=f"{pattern} -> -3")
    assert ruled.nbest(TEXT, 1)[0].cost == analyzer().nbest(TEXT, 1)[0].cost - 3 * times


def test_rules_can_stand_alone_and_share_a_variable():
    ruled = Analyzer(rules="set dictionary_costs off\n[] -> +word = 10\n[unknown] -> +word")
    assert ruled.nbest("外国人参政権", 1)[0].cost == 3 * 10


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("surface=人 -> +1", 1, "expected a word"),
        ("[surface=人 -> +1", 12, "expected ] or a condition"),
        ("[surface=] -> +1", 10, "expected a value"),
        ("[] [length=x] -> +1", 5, "whole number"),
        ("[script=runic] -> +", 2, "the scripts are"),
        ("[] [] [] -> +1", 7, "at most two"),
        ("[] {bunsetsu} -> +1", 4, "second word"),
        ("[] [] {bunsetsu no_bunsetsu} -> +1", 17, "contradicts"),
        ("[]", 3, "expected ->"),
        ("[] -> 5", 7, "expected +"),
        ("[] -> +C = 99999999999", 12, "from 0 to"),
        ("[] -> +1 2", 10, "end of the rule"),
    ],
)
def test_errors_point_at_the_column(text, column, problem):
    with pytest.raises(RuleSyntaxError) as raised:
        parse_rule(text)
    assert problem in raised.value.problem
    assert raised.value.column == column


def test_a_users_own_costs_stay_when_the_dictionarys_are_off():
    words = [Word("外国人参", cost=20_000), Word("政", force=True)]
    ruled = Analyzer(words=words, rules="set dictionary_costs off\n[] -> +10")
    assert ruled.split("外国人参政権") == ["外国", "人参", "政", "権"]


def test_errors_in_files_name_the_line(tmp_path):
    with pytest.raises(InputError, match=r"line 3, column 5: .*no group @nouns"):
        Analyzer(rules="# a comment\n\n[] [@nouns] -> +1")
    (tmp_path / "loop.rules").write_text("include loop.rules\n")
    with pytest.raises(InputError, match=r"loop.rules, line 1: .* more than 8 deep"):
        read_rules(tmp_path / "loop.rules")


@given(st.lists(st.text(min_size=1), min_size=1, max_size=3), st.sampled_from(["=", "!="]))
def test_any_value_is_written_and_read_back(values, operator):
    rule = Rule(((Condition("surface", operator, tuple(values)),), None), sign=-1, value=7)
    assert "\n" not in format_rule(rule)
    assert parse_rule(format_rule(rule)) == rule


@given(
    st.lists(
        st.sampled_from(
            [*'[]{}^$|"\\=!<@#+-> 9\n', "->", "tag", "length", "known", "set ", "margin", "犬"]
        )
    ).map("".join)
)
def test_any_text_is_read_or_refused(text):
    try:
        rules = parse_rules(text).rules
    except InputError:
        return
    assert tuple(parse_rule(format_rule(rule)) for rule in rules) == rules
