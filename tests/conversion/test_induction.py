import pytest

from pykit.conversion import Converter, format_rule
from pykit.conversion.induction import cross_validate, induce
from pykit.corpus import score
from pykit.errors import InputError
from tests.conversion.test_converter import sentence
from tests.support import analyzer, corpus


def induced(*pairs):
    source, target = ([sentence(it) for it in side] for side in zip(*pairs, strict=True))
    return list(map(format_rule, induce(source, target, analyzer())))


def test_a_rule_has_its_count_and_confidence():
    joined, apart = (
        ("と:P か:P", "とか:助詞,並立助詞"),
        ("と:P か:P", "と:助詞,格助詞 か:助詞,終助詞"),
    )
    rule = "と(P) か(P) -> とか(助詞,並立助詞)  # count 4, confidence 0.75"
    assert rule in induced(joined, joined, joined, apart)
    assert not any("とか" in it for it in induced(joined, apart))


def test_an_ending_is_learnt_from_several_words():
    rules = induced(*((f"{it}家:X", f"{it}:名詞,一般 家:名詞,固有名詞") for it in "犬猫鳥"))
    assert "*家(X) -> ... 家(名詞,固有名詞)  # count 3, confidence 1.00" in rules


def test_samples_that_do_not_match_are_refused():
    with pytest.raises(InputError, match=r"sentence 1 .* not the same text"):
        induced(("犬:N", "猫:名詞"))
    with pytest.raises(InputError, match="not tagged as ipadic"):
        induced(("犬:N", "犬:NOUN"))


def test_long_to_short_units_loses_a_third_of_the_error_when_cross_validated():
    sample = corpus("ja-gsd-dev-luw.mecab"), corpus("ja-gsd-dev.conllu"), analyzer("unidic")
    assert 100 - cross_validate(*sample).subtag.f1 <= (100 - 96.54) * 2 / 3


def test_the_shipped_rules_lose_a_third_of_the_error_too():
    converted = Converter(analyzer("unidic"), "luw-suw").convert(corpus("ja-gsd-dev-luw.mecab"))
    assert score(corpus("ja-gsd-dev.conllu"), converted).subtag.f1 >= 97.7
