"""Turns a dictionary's words into those of a corpus."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from pykit import _core
from pykit.corpus.fields import trimmed
from pykit.corpus.model import CorpusWord

if TYPE_CHECKING:
    from pykit.dictionary.profile import Profile

_NAMED = ("lemma", "reading", "conjugation_type", "conjugation_form")


class WordMaker:
    """Makes corpus words from the features of one tagset."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._describe = lru_cache(maxsize=1 << 16)(self._description)

    def of(self, surface: str, start: int, features: str) -> CorpusWord:
        """Return the word with this feature string."""
        return CorpusWord._make((surface, start, start + len(surface), *self._describe(features)))

    def of_token(self, token: _core.Token) -> CorpusWord:
        """Return a token as a word."""
        return self.of(token.surface, token.start, token.feature_string)

    def _description(self, features: str) -> tuple[object, ...]:
        fields = tuple(_core.split_features(features))
        named = dict(zip(self._profile.fields, fields, strict=False))
        values = (None if named.get(name) in ("*", "") else named.get(name) for name in _NAMED)
        return trimmed(fields[: self._profile.tag_levels]), *values, fields, None, None
