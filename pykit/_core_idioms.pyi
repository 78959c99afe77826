"""The engine's part in finding idioms and converting tagsets."""

from collections.abc import Sequence
from typing import TypeAlias, final

from pykit._core import Engine

_Pattern: TypeAlias = tuple[str, str | None, Sequence[str]]
_Piece: TypeAlias = tuple[str | None, str | None, str | None]
_ConversionRule: TypeAlias = tuple[Sequence[_Pattern], Sequence[Sequence[_Piece]], bool]

def mine_sequences(
    words: Sequence[int],
    surfaces: Sequence[str],
    stops: Sequence[bool],
    marks: Sequence[bool] | None,
    settings: tuple[int, int, float, int],
) -> list[tuple[int, int, int, int, int]]:
    """For each chosen sequence: its first start and end, count, free count and text count.

    With `marks`, one for each of `words`, a sequence must hold a marked word somewhere.
    `settings` are the longest length, the least count, the least confidence and the limit.
    """

@final
class Converter:
    def __new__(
        cls,
        engine: Engine,
        rules: Sequence[_ConversionRule],
        surface_fields: Sequence[bool],
        space: str,
    ) -> Converter: ...
    @property
    def fields_read(self) -> int: ...
    def convert(
        self, sentences: Sequence[Sequence[tuple[str, Sequence[str] | None]]]
    ) -> list[tuple[list[tuple[str, str]], list[tuple[int, int, int, bool]]]]:
        """For each sentence: surfaces with features, and each firing's rule, span and success."""

    def print(self, format: str, block: bytes) -> tuple[bytes, int, list[tuple[int, int]]] | None:
        """MeCab's lines, the sentences in them, and how often each rule fired and was not met.

        `None` if the block needs a full reader.
        """
