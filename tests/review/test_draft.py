import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pykit.correction import parse_notation
from pykit.errors import InputError
from pykit.review import Draft
from pykit.review.words import characters
from tests.support import analyzer


def draft(text):
    return Draft(analyzer(), text)


def cut(draft):
    return "/".join(it.surface for it in draft.wanted)


def test_a_split_pins_what_it_brought_about_and_no_more():
    split = draft("外国人参政権を議論する").split(3)
    assert cut(split) == "外国/人/参政/権/を/議論/する"
    assert str(split.constraint) == (
        "外国(?)/人(名詞,接尾,一般)/参政(名詞,サ変接続)/権(名詞,接尾,一般)/を議論する(?)"
    )
    assert split.unpin(2).constraint is None


def test_a_merged_word_keeps_its_ends_when_it_is_split():
    merged = draft("外国人参政権").merge(2)
    assert cut(merged) == "外国/人参政権"
    assert {2, 3} <= {it.start for it in merged.split(3).wanted}


@pytest.mark.parametrize(
    ("text", "edit", "offset", "cause"),
    [
        ("本を読む", Draft.merge, 3, "last word"),
        ("New York", Draft.merge, 0, "a space"),
        ("か\u3099き", Draft.split, 1, "between two characters"),
        ("本を読む", Draft.split, 4, "between two characters"),
        (" ", Draft.merge, 0, "no words"),
    ],
)
def test_impossible_edits_are_refused(text, edit, offset, cause):
    with pytest.raises(InputError, match=cause):
        edit(draft(text), offset)


def test_each_candidate_and_each_alternative_can_be_had():
    start = draft("外国人参政権と日本").split(3)
    for token in start.candidates(2):
        assert start.retag(token).word_at(2) == token
    for analysis in start.alternatives(20):
        assert start.choose(analysis).wanted == list(analysis)


def test_characters_are_those_that_a_reader_sees():
    parts = ["👨‍👩‍👧", "🇯🇵", "🇺🇸", "か\u3099", "ｶﾞ", "葛\U000e0100", "👍🏽", "a"]
    text = "".join(parts)
    assert [text[start:end] for start, end in characters(text)] == parts


@settings(max_examples=60)
@given(
    st.text('外国人参政権の a1/(\\,"　\t', min_size=2, max_size=10),
    st.lists(st.tuples(st.sampled_from(["split", "merge", "unpin"]), st.integers(0, 9))),
)
def test_what_is_stored_gives_back_the_cuts_that_were_shown(text, edits):
    edited = draft(text)
    for name, offset in edits:
        try:
            edited = getattr(edited, name)(offset)
        except InputError:
            continue
    stored = edited.constraint
    again = Draft.of(analyzer(), parse_notation(str(stored))) if stored else draft(text)
    assert cut(again) == cut(edited)
