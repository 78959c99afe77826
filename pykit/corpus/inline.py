"""The formats with one sentence a line: word/tag, words between spaces, and raw text."""

import re
from collections.abc import Iterator

from pykit.corpus.fields import MalformedError, Rows, escape, split_tag, unescape
from pykit.corpus.model import CorpusWord, Sentence, joined

# People's Daily brackets a name of several words: [中央/n 电台/n]nt
_BRACKETED = re.compile(r"(?<!\S)\[((?:[^\s\[\]/]+/[A-Za-z]+\s*)+)\][a-z]+(?!\S)")


def read_slash(rows: Rows) -> Iterator[Sentence]:
    """Yield the sentences of word/tag lines."""
    for number, row in rows:
        words, start = [], 0
        for item in (_BRACKETED.sub(r"\1", row) if "]" in row else row).split():
            surface, _, tag = item.rpartition("/")
            if not surface or not tag:
                raise MalformedError(number, f"expected word/tag, not {item[:40]!r}")
            if "\\" in item:
                surface, tag = unescape(surface), unescape(tag)
            pos, end = split_tag(tag, ","), start + len(surface)
            words.append(CorpusWord(surface, start, end, pos, None, None, None, None, pos))
            start = end
        if words:
            yield joined(words, None, number)


def read_words(rows: Rows) -> Iterator[Sentence]:
    """Yield the sentences of lines of space-separated words."""
    for number, row in rows:
        words, start = [], 0
        for surface in map(unescape, row.split()):
            words.append(CorpusWord(surface, start, start + len(surface)))
            start += len(surface)
        if words:
            yield joined(words, None, number)


def read_raw(rows: Rows) -> Iterator[Sentence]:
    """Yield each line that is not blank as a sentence with no words."""
    return (Sentence(row, (), None, number) for number, row in rows if row.strip())


def write_slash(sentence: Sentence) -> str:
    """Return `sentence` as a word/tag line, with commas between tag levels."""
    items = (
        escape(word.surface, r"\s") + "/" + escape(",".join(word.pos) or "*", r"\s/")
        for word in sentence.words
    )
    return " ".join(items) + "\n"


def write_words(sentence: Sentence) -> str:
    """Return `sentence` as a line of space-separated words."""
    return " ".join(escape(word.surface, r"\s") for word in sentence.words) + "\n"
