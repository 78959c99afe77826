import pytest

from pykit.corpus import Sentence
from pykit.correction.diff import changes
from pykit.review.moves import changed
from tests.support import analyzer

TEXTS = ["本を読む", "", "日本の人参", " \t", "外国人参政権\r", "猫\0と人参"]


@pytest.mark.parametrize("name", ["ipadic", "unidic"])
@pytest.mark.parametrize("texts", [TEXTS, [*TEXTS, "本\n人参", "猫"]])
def test_it_finds_what_comparing_all_tokens_finds(name, texts):
    before = analyzer(name)
    after = type(before)(before.dictionary, rules="[surface=人参] -> +30000")
    sentences = list(map(Sentence, texts))
    expected = list(changes(before, after, sentences))
    assert len(expected) > 1
    assert list(changed(before, after, [sentences])) == expected
