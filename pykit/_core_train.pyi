"""The trainer and its models."""

from collections.abc import Callable, Sequence
from typing import TypeAlias, TypedDict, final

from pykit._core import Dictionary

__all__ = ["MODEL_VERSION", "Model", "TrainingCorpus"]

MODEL_VERSION: int

_Tally: TypeAlias = tuple[int, int, int, int]
"""Words in the corpus, in the analysis, in both, and in both with the same tag."""

class _Settings(TypedDict):
    preset: str
    variants: str
    has_kana: bool
    tag_levels: int
    class_fields: int
    field_count: int
    untagged: str
    config: str

class _Options(TypedDict):
    epochs: int
    loss: str
    seed: int
    threads: int

@final
class TrainingCorpus:
    """Tagged sentences, held compactly."""

    def add(self, words: Sequence[tuple[str, str]]) -> None:
        """Add a sentence of surfaces and features. White space keeps its neighbours apart."""

    def __len__(self) -> int: ...

@final
class Model:
    """A word list and weights, without the dictionary that they were trained over."""

    @staticmethod
    def blank(settings: _Settings) -> Model: ...
    @staticmethod
    def from_bytes(bytes: bytes) -> Model: ...
    def to_bytes(self) -> bytes: ...
    def expand(self, base: Dictionary | None) -> Dictionary: ...
    def train(
        self,
        base: Dictionary | None,
        corpora: tuple[TrainingCorpus, TrainingCorpus],
        options: _Options,
        progress: Callable[[str, int, int], None],
        on_epoch: Callable[[int, float, _Tally | None], None],
    ) -> Model:
        """Return this model trained further on the first of `corpora`, scoring the second."""

    @property
    def preset(self) -> str: ...
    @property
    def config(self) -> str: ...
