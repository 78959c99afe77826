"""The Rust engine. Only `Token` is public; use the rest through the `pykit` package."""

from collections.abc import Sequence
from typing import BinaryIO, TypeAlias, TypedDict, final

from pykit._core_chart import *  # noqa: F403
from pykit._core_chart import ChartParser
from pykit._core_idioms import *  # noqa: F403
from pykit._core_train import *  # noqa: F403

VERSION: str
FORMAT_VERSION: int
MAX_NBEST: int

_PinRow: TypeAlias = tuple[int, int, str]
_WordRow: TypeAlias = tuple[str, str, int | None, int | None, int | None, bool]
_ConditionRow: TypeAlias = tuple[str, bool, object]
_RuleRow: TypeAlias = tuple[Sequence[list[_ConditionRow] | None], bool | None, bool | None, int]
_BunsetsuRow: TypeAlias = tuple[list[_ConditionRow], list[_ConditionRow], bool]

def cores() -> int: ...
def is_utf8(bytes: bytes) -> bool: ...
def count_newlines(bytes: bytes) -> int: ...
def digest(bytes: bytes) -> str: ...
def split_features(features: str) -> list[str]: ...

@final
class Dictionary:
    @staticmethod
    def open(path: str) -> Dictionary: ...
    @staticmethod
    def compile(folder: str, encoding: str | None) -> tuple[Dictionary, list[str]]:
        """Compile a MeCab folder in memory. Also returns warnings."""

    def write_to(self, file: BinaryIO) -> None: ...
    def verify(self) -> None: ...
    def read_user_dic(self, path: str) -> list[tuple[str, str, int, int, int]]: ...
    def look_up(self, surface: str) -> list[str]:
        """The features of each word that is written as `surface`."""

    def examples(self) -> list[str]:
        """The features of one word of each kind."""

    def word_like(self, features: str) -> tuple[str, int] | None:
        """The features of a typical word with such features, and how many fields they share."""

    @property
    def fingerprint(self) -> str: ...
    @property
    def format_version(self) -> int: ...
    @property
    def config(self) -> str: ...
    @property
    def charset(self) -> str: ...
    @property
    def word_count(self) -> int: ...
    @property
    def context_counts(self) -> tuple[int, int]: ...

@final
class Engine:
    def __new__(
        cls, dictionary: Dictionary, *, strict_mecab: bool, normalize: bool, max_grouping_size: int
    ) -> Engine: ...
    def with_words(self, rows: Sequence[_WordRow], fallback_features: str) -> Engine: ...
    def with_rules(
        self,
        rules: Sequence[_RuleRow],
        bunsetsu: Sequence[_BunsetsuRow],
        keeps_dictionary_costs: bool,
    ) -> Engine: ...
    def meets(self, rows: Sequence[tuple[str, Sequence[_PinRow], Sequence[int]]]) -> list[bool]:
        """For each text, whether its best analysis is one that its pins allow."""

    def margins(self, texts: Sequence[str], threads: int) -> list[int | None]: ...
    def split(self, text: str) -> list[str]: ...

@final
class Layout:
    def __new__(
        cls, names: Sequence[str], tag_levels: int, universal_tags: Sequence[tuple[str, str]]
    ) -> Layout: ...

@final
class Token:
    """A word of an analysed text. It never changes."""

    def __new__(
        cls, surface: str, start: int, end: int, feature_string: str, known: bool, layout: Layout
    ) -> Token: ...
    @property
    def surface(self) -> str:
        """The word as the text writes it: `text[token.start:token.end]`."""

    @property
    def start(self) -> int:
        """Where it starts in the text, in code points."""

    @property
    def end(self) -> int:
        """Where it ends in the text, in code points."""

    @property
    def pos(self) -> tuple[str, ...]:
        """Its tag levels, coarsest first, without the unused ones at the end."""

    @property
    def lemma(self) -> str:
        """Its dictionary form; the surface, where the dictionary gives none."""

    @property
    def reading(self) -> str | None:
        """Its reading, where the dictionary gives one."""

    @property
    def features(self) -> tuple[str, ...]:
        """All its features."""

    @property
    def feature_string(self) -> str:
        """Its features as MeCab prints them."""

    @property
    def known(self) -> bool:
        """Whether it is a word of the dictionary or the user's."""

    def field(self, name: str) -> str | None:
        """The feature that the tagset's profile calls `name`, unless it is blank.

        Raises `KeyError` if the profile has no such name.
        """

@final
class Tokenizer:
    def __new__(cls, engine: Engine, layout: Layout) -> Tokenizer: ...
    def analyze(
        self, text: str, pins: Sequence[_PinRow] = ..., boundaries: Sequence[int] = ...
    ) -> list[Token]: ...
    def batch(self, texts: Sequence[str], threads: int) -> list[list[Token]]: ...

@final
class Lattice:
    """Nodes are numbered from 0, the start of the sentence, to `eos`."""

    def __new__(
        cls, tokenizer: Tokenizer, text: str, pins: Sequence[_PinRow], boundaries: Sequence[int]
    ) -> Lattice: ...
    @property
    def eos(self) -> int: ...
    def tokens(self, nodes: Sequence[int]) -> list[Token]: ...
    def costs(self) -> list[int]: ...
    def totals(self) -> list[int]: ...
    def arcs_into(self, node: int) -> list[tuple[int, int]]: ...
    def best_path(self) -> list[int]: ...
    def allowed_by(self, pins: Sequence[_PinRow], boundaries: Sequence[int]) -> list[bool]: ...
    def best_path_among(self, allowed: Sequence[bool]) -> list[int] | None: ...
    def step(self, before: int, after: int) -> tuple[int, int, list[int]]:
        """The dictionary's connection and word cost, and the indices of the rules that fire."""

    def nbest(self, count: int) -> list[tuple[list[int], int]]: ...
    def probabilities(self, theta: float) -> list[float]: ...

class _PrinterSettings(TypedDict):
    nbest: int
    all_nodes: bool
    theta: float | None
    partial: bool
    edge_features: str
    unknown_features: str | None
    bunsetsu: Sequence[_BunsetsuRow] | None

@final
class Printer:
    def __new__(
        cls,
        engine: Engine,
        format: Sequence[str] | tuple[str, Layout],
        settings: _PrinterSettings,
        compounds: ChartParser | None = None,
    ) -> Printer: ...
    @property
    def flat_compounds(self) -> int: ...
    def print(self, block: bytes, first_number: int) -> bytes: ...
