"""Tagged corpora: reading, writing and scoring them."""

from pykit.corpus.formats import FORMATS, detect_format, read_corpus, read_sentences, write_corpus
from pykit.corpus.model import CorpusWord, Sentence
from pykit.corpus.scoring import Difference, LevelScore, Scores, differences, is_right, score

__all__ = [
    "FORMATS",
    "CorpusWord",
    "Difference",
    "LevelScore",
    "Scores",
    "Sentence",
    "detect_format",
    "differences",
    "is_right",
    "read_corpus",
    "read_sentences",
    "score",
    "write_corpus",
]
