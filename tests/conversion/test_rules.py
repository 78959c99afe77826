import pytest
from hypothesis import given
from hypothesis import strategies as st

from pykit.conversion import Rule, format_rule, parse_rule, read_rules, shipped_rule_sets
from pykit.conversion.rules import Pattern, Piece
from pykit.errors import InputError


def test_every_kind_of_word_is_read():
    rule = parse_rule("お*て(動詞,*) ね ~> お ...(名詞) て(助詞) ね  # count 3, confidence 0.75")
    assert rule.source == (Pattern("お", "て", "動詞,*"), Pattern("ね"))
    assert rule.targets == (
        (Piece("お"), Piece(None, None, "名詞"), Piece("て", "助詞"), Piece("ね")),
    )
    assert (rule.soft, rule.occurrences, rule.confidence) == (True, 3, 0.75)
    assert parse_rule("あく　まで→block").targets == ()


@given(st.lists(st.sampled_from([*"*()|#\\ ->~.→あ　", "...", "block"]), min_size=1).map("".join))
def test_any_surface_survives_writing(text):
    rule = Rule((Pattern(text, None, "a)b"),), ((Piece(text),), (Piece(None, "c"),)))
    assert parse_rule(format_rule(rule)) == rule
    alone = Rule((Pattern(text),), ((Piece(text),),))
    assert parse_rule(format_rule(alone)) == alone


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("と(助詞)", "expected source words"),
        ("と -> と |", "expected source words"),
        ("と(助詞 -> と", "column 2"),
        ("と いう -> といふ", "does not spell"),
        ("*と* -> と", "one . at most"),
        ("* -> ... *", "only one"),
        ("*て -> ... て | *", "same text"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line(tmp_path, line, problem):
    (tmp_path / "my.rules").write_text(f"# a comment\n\n{line}\n")
    with pytest.raises(InputError, match=f"my.rules, line 3: .*{problem}"):
        read_rules(tmp_path / "my.rules")


def test_an_unknown_name_lists_the_shipped_sets():
    assert shipped_rule_sets() == ["juman-ipadic", "luw-suw"]
    with pytest.raises(InputError, match="juman-ipadic, luw-suw"):
        read_rules("juman")
