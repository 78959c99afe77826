"""Lines up two analyses of one text."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from pykit.corpus import CorpusWord

Words: TypeAlias = tuple[CorpusWord, ...]


def bare_text(words: Sequence[CorpusWord]) -> str:
    """Return the text of `words` without white space, which formats keep differently."""
    return "".join("".join([word.surface for word in words]).split())


def stretches(
    first: Sequence[CorpusWord], second: Sequence[CorpusWord]
) -> Iterator[tuple[Words, Words]]:
    """Yield the words of both between each two shared boundaries, without white space."""
    sides = [(word for word in words if not word.surface.isspace()) for words in (first, second)]
    taken: tuple[list[CorpusWord], list[CorpusWord]] = ([], [])
    lead = 0
    while word := next(sides[side := int(lead > 0)], None):
        taken[side].append(word)
        lead += (-1 if side else 1) * len("".join(word.surface.split()))
        if not lead:
            yield tuple(taken[0]), tuple(taken[1])
            taken = ([], [])
