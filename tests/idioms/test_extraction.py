import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pykit.corpus import CorpusWord, Sentence
from pykit.errors import InputError
from pykit.idioms import IdiomWord, Settings, compare, extract, tagged
from tests.support import analyzer


def sentence(surfaces):
    words, start = [], 0
    for surface in surfaces:
        words.append(CorpusWord(surface, start, start + len(surface)))
        start += len(surface)
    return Sentence("".join(surfaces), tuple(words))


def ranking(lines, **options):
    return extract([sentence(line.split()) for line in lines], Settings(**options))


def places(corpus, sequence):
    return [
        (row, start)
        for row, words in enumerate(corpus)
        for start in range(len(words))
        if tuple(words[start : start + len(sequence)]) == sequence
    ]


def free_count(corpus, sequence, chosen):
    longer = [
        (*at, len(it)) for it in chosen if len(it) > len(sequence) for at in places(corpus, it)
    ]
    return sum(
        not any(r == row and s <= start and start + len(sequence) <= s + n for r, s, n in longer)
        for row, start in places(corpus, sequence)
    )


CORPORA = st.lists(st.lists(st.sampled_from(["a", "b", "ab"]), max_size=12), max_size=6)


@settings(deadline=None)
@given(CORPORA, st.integers(1, 12), st.integers(1, 3), st.integers(2, 5))
def test_figures_agree_with_a_brute_force_count(corpus, top, min_count, max_words):
    found = extract(map(sentence, corpus), Settings(top, min_count, max_words))
    chosen = [tuple(word.surface for word in it.idiom.words) for it in found]
    assert len(set(chosen)) == len(chosen) <= top
    texts = ["".join(words) for words in corpus]
    for it, sequence in zip(found, chosen, strict=True):
        assert it.saving == (len(sequence) - 1) * len(places(corpus, sequence))
        assert it.actual_saving == (len(sequence) - 1) * free_count(corpus, sequence, chosen)
        assert it.free_occurrences >= min_count
        assert it.confidence == it.occurrences / len(places(texts, tuple(it.idiom.text)))
    savings = [it.actual_saving for it in found]
    assert savings == sorted(savings, reverse=True)


@settings(deadline=None)
@given(CORPORA)
def test_without_a_limit_no_sequence_is_missed(corpus):
    found = extract(map(sentence, corpus), Settings(top=10_000, max_words=4))
    chosen = {tuple(word.surface for word in it.idiom.words) for it in found}
    every = {
        tuple(it[i : i + n]) for it in corpus for n in (2, 3, 4) for i in range(len(it) - n + 1)
    }
    assert chosen == {it for it in every if free_count(corpus, it, chosen) >= 2}


def test_a_nested_sequence_saves_only_what_the_longer_one_leaves():
    found = ranking(["わかり まし た"] * 3 + ["来 まし た", "見 まし た"])
    assert [(str(it.idiom), it.saving, it.actual_saving) for it in found] == [
        ("わかり/まし/た", 6, 6),
        ("まし/た", 5, 2),
    ]


def test_an_occurrence_inside_two_overlapping_idioms_is_taken_off_once():
    lines = ["x a b y"] + [f"{n} x a b" for n in "123"] + [f"a b y {n}" for n in "456"]
    found = {str(it.idiom): it.actual_saving for it in ranking([*lines, "a b", "a b"])}
    assert found == {"x/a/b": 8, "a/b/y": 8, "a/b": 9 - 4 - 4 + 1}


def test_punctuation_and_the_ends_of_sentences_part_sequences():
    lines = ["です 。 はい", "です 。 はい"]
    assert ranking(lines) == []
    assert [str(it.idiom) for it in ranking(lines, punctuation=True)] == ["です/。/はい"]
    assert ranking(["a", "b", "a", "b"]) == []


def test_confidence_leaves_out_what_is_often_analysed_otherwise():
    lines = ["で は", "で は", "では", "で はじめる"]
    assert [it.confidence for it in ranking(lines)] == [0.5]
    assert ranking(lines, min_confidence=0.6) == []


def test_raw_text_gives_every_detail_of_each_word():
    (found,) = extract(tagged([Sentence("行った。")] * 2, analyzer("unidic")))
    went = found.idiom.words[0]
    assert (went.surface, went.pos[0], went.conjugation_form) == ("行っ", "動詞", "連用形-促音便")
    assert went.euphony == "促音便"
    assert all(getattr(went, name) for name in IdiomWord._fields)


def test_compare_parts_shared_from_distinctive():
    phone, keyboard = (
        ranking(["ん です", "でしょ う か"] * 2),
        ranking(["の です", "でしょ う か"] * 3),
    )
    shared, only_phone, only_keyboard = compare(phone, keyboard)
    assert [(str(a.idiom), a.saving, b.saving) for a, b in shared] == [("でしょ/う/か", 4, 6)]
    assert [str(it.idiom) for it in (*only_phone, *only_keyboard)] == ["ん/です", "の/です"]


@pytest.mark.parametrize("bad", [{"max_words": 1}, {"top": 0}, {"min_confidence": float("nan")}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError):
        ranking([], **bad)
