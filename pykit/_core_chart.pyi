"""The chart parser for compound nouns. Use it through `pykit.compound`."""

from collections.abc import Mapping, Sequence
from typing import final

from pykit._core import Engine, Token, Tokenizer

__all__ = [
    "MAX_COMPOUND_CHARS",
    "MAX_COMPOUND_TREES",
    "MAX_COMPOUND_WORDS",
    "ChartModel",
    "ChartParser",
    "ChartTrainer",
    "Compound",
]

MAX_COMPOUND_CHARS: int
MAX_COMPOUND_TREES: int
MAX_COMPOUND_WORDS: int

@final
class ChartModel:
    def __new__(
        cls,
        grammars: Sequence[tuple[str, str]],
        user_grammars: Sequence[tuple[str, str]],
        places: str,
        examples: str,
        weights: str,
    ) -> ChartModel:
        """Read a model. Each grammar is a file's name and its text."""

@final
class ChartParser:
    def __new__(
        cls, model: ChartModel, engine: Engine, settings: Mapping[str, object]
    ) -> ChartParser: ...
    def parse(
        self, texts: Sequence[str], count: int, units: bool, explain: bool, threads: int
    ) -> list[list[Compound]]: ...
    def find(
        self, tokenizer: Tokenizer, text: str, explain: bool
    ) -> tuple[list[Token], list[Compound]]: ...

@final
class ChartTrainer:
    def add(
        self,
        parser: ChartParser,
        text: str,
        brackets: Sequence[tuple[int, int]],
        words: Sequence[tuple[int, int]],
        group: int,
    ) -> bool:
        """Add a compound, and tell whether there is anything to learn from it."""

    def fit(self, left_out: Sequence[int], epochs: int, rate: float) -> str:
        """Return the table of weights that fits all groups but those `left_out`."""

@final
class Compound:
    """A compound noun, or a phrase or a word inside one. `str` gives it in brackets."""

    @property
    def text(self) -> str: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def children(self) -> tuple[Compound, ...]: ...
    @property
    def units(self) -> list[str]: ...
    @property
    def heads(self) -> list[int]: ...
    @property
    def tag(self) -> str: ...
    @property
    def classes(self) -> tuple[str, ...]: ...
    @property
    def rule(self) -> str | None: ...
    @property
    def score(self) -> float: ...
    @property
    def terms(self) -> dict[str, float]: ...
    @property
    def known(self) -> bool: ...
    @property
    def flat(self) -> bool: ...
