import json
import subprocess
import sys

import pytest

from pykit.corpus import Difference, is_right, read_corpus, score
from pykit.corpus.inline import read_slash, read_words
from pykit.errors import InputError
from tests.support import SHARED, corpus_path, need_program


def tagged(*rows):
    return list(read_slash(enumerate(rows, 1)))


def test_counts_and_errors():
    gold = tagged("外国/名詞 人/接尾辞 参政/名詞 権/名詞", "と/助詞,格助詞", "と/助詞,格助詞")
    system = tagged("外国/名詞 人参/名詞 政権/名詞", "と/助詞,副助詞", "と/助詞,副助詞")
    scores = score(gold, system)
    assert (scores.segmentation.precision, scores.segmentation.recall) == (60, 50)
    assert scores.subtag.f1 == pytest.approx(100 * 2 * 1 / (6 + 5))
    assert [level.right_sentences for level in scores.levels] == [2, 2, 0]
    assert scores.commonest_errors(1) == [(Difference("と(助詞,格助詞)", "と(助詞,副助詞)"), 2)]
    assert scores.commonest_errors(depth=0) == [(Difference("人/参政/権", "人参/政権"), 1)]
    assert [is_right(gold[1], system[1], depth) for depth in range(3)] == [True, True, False]


def test_white_space_padding_and_auxiliaries_count_for_nothing():
    [gold] = tagged(r"a\␣b/名詞 \u3000/空白 た/助動詞,助動詞,タ")
    [system] = tagged("ab/名詞,*,一般 た/助動詞")
    assert is_right(gold, system, 2)


def test_only_the_gold_depths_are_scored():
    system = tagged("茶/名詞,一般")
    assert list(score(tagged("茶/n"), system).as_dict()) == ["seg", "pos"]
    assert score(read_words([(1, "茶")]), system).tag is None
    assert score([], []).segmentation.f1 == 0


def test_other_texts_are_refused():
    with pytest.raises(InputError, match=r"sentence 1 \(gold line 1\).*'水'.*'茶'"):
        score(tagged("茶/n"), tagged("水/n"))
    with pytest.raises(InputError, match="analysis ends after 1"):
        score(tagged("茶/n", "水/n"), tagged("茶/n"))


@pytest.mark.parametrize(
    "name", ["kwdlc-dev.knp", "wac-dev.knp", "ja-gsd-dev.conllu", "peoples-daily-dev.slash"]
)
def test_agreement_with_the_reference_scorer(tmp_path, name):
    gold, output = corpus_path(name), tmp_path / "output.mecab"
    reference = [sys.executable, "-X", "utf8", SHARED / "tools" / "score.py"]
    text = subprocess.check_output([*reference, "text", gold])
    output.write_bytes(
        subprocess.check_output([need_program("mecab"), "-b", "1000000"], input=text)
    )
    expected = json.loads(subprocess.check_output([*reference, "score", gold, output]))
    assert score(read_corpus(gold), read_corpus(output)).as_dict() == expected
