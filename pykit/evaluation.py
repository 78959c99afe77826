"""Measures an analyzer against a gold corpus."""

from collections.abc import Iterable, Iterator
from itertools import islice, tee

from pykit._core import Token
from pykit.analyzer import Analyzer
from pykit.corpus import CorpusWord, Scores, Sentence, score

_BATCH = 2000


def corpus_word(token: Token) -> CorpusWord:
    """Return a token as a word of a corpus."""
    return CorpusWord(
        token.surface,
        token.start,
        token.end,
        token.pos,
        lemma=token.lemma,
        reading=token.reading,
        features=token.features,
    )


def reanalyse(analyzer: Analyzer, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Yield each sentence with the analyzer's words in place of its own."""
    remaining = iter(sentences)
    while batch := list(islice(remaining, _BATCH)):
        for sentence, tokens in zip(batch, analyzer.batch(it.text for it in batch), strict=True):
            yield sentence._replace(words=tuple(map(corpus_word, tokens)))


def evaluate(analyzer: Analyzer, gold: Iterable[Sentence]) -> Scores:
    """Return the precision, recall and F1 of `analyzer` on `gold`, and its commonest errors."""
    wanted, texts = tee(gold)
    return score(wanted, reanalyse(analyzer, texts))
