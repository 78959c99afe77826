"""pykit as a spaCy tokenizer, registered as `pykit.Tokenizer.v1`. It needs the `spacy` extra."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pykit.analyzer import Analyzer

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    from pykit._core import Token


def create_tokenizer(
    dictionary: str | None = None, db: str | None = None, normalize: bool = False
) -> Callable[[Language], SpacyTokenizer]:
    """Return a factory for spaCy's `[nlp.tokenizer]` setting. The arguments are `Analyzer`'s."""
    return lambda nlp: SpacyTokenizer(nlp.vocab, Analyzer(dictionary, db, normalize=normalize))


class SpacyTokenizer:
    """Makes documents with tags, lemmas and readings, whose text is exactly the one given.

    It saves nothing with a pipeline: the pipeline's settings name its dictionary and database.
    """

    def __init__(self, vocab: Vocab, analyzer: Analyzer) -> None:
        self.vocab, self.analyzer = vocab, analyzer
        self._universal: dict[tuple[str, ...], str] = {}

    def __call__(self, text: str) -> Doc:
        """Return the document of `text`."""
        return self._document(text, self.analyzer(text))

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        """Yield the document of each text, analysing them on all cores."""
        remaining = iter(texts)
        while batch := list(islice(remaining, batch_size)):
            yield from map(self._document, batch, self.analyzer.batch(batch))

    def _document(self, text: str, tokens: list[Token]) -> Doc:
        from spacy.tokens import Doc, MorphAnalysis

        words: list[str] = []
        spaces: list[bool] = []
        sources: list[Token | None] = []
        at = 0
        for token in [*tokens, None]:
            gap = text[at : token.start if token else len(text)]
            # spaCy keeps one space as a flag of the word before, and the rest as a token.
            if words and gap.startswith(" "):
                spaces[-1], gap = True, gap[1:]
            for word, source in ((gap, None), (token.surface if token else "", token)):
                if word:
                    words.append(word)
                    spaces.append(False)
                    sources.append(source)
            at = token.end if token else at
        doc = Doc(self.vocab, words=words, spaces=spaces)
        for made, source in zip(doc, sources, strict=True):
            made.pos_ = self._universal_tag(source.pos) if source else "SPACE"
            made.tag_ = "-".join(source.pos) if source else "_SP"
            made.lemma_ = source.lemma if source else made.text
            if source and source.reading and not {*"=|,"} & {*source.reading}:
                made.morph = MorphAnalysis(self.vocab, {"Reading": source.reading})
        return doc

    def _universal_tag(self, pos: tuple[str, ...]) -> str:
        if pos not in self._universal:
            table = self.analyzer.dictionary.profile.settings.get("universal_tags", {})
            written = ",".join(pos) + ","
            fitting = (tag for pattern, tag in table.items() if written.startswith(pattern + ","))
            self._universal[pos] = next(fitting, "X")
        return self._universal[pos]

    def to_bytes(self, **_: Any) -> bytes:
        """Part of spaCy's interface for saving a pipeline."""
        return b""

    def from_bytes(self, data: bytes, **_: Any) -> SpacyTokenizer:
        """Part of spaCy's interface for loading a pipeline."""
        return self

    def to_disk(self, path: Path, **_: Any) -> None:
        """Part of spaCy's interface for saving a pipeline."""

    def from_disk(self, path: Path, **_: Any) -> SpacyTokenizer:
        """Part of spaCy's interface for loading a pipeline."""
        return self
