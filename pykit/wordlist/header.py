"""The header of a word list, and what it makes of the rows under it."""

from __future__ import annotations

import re
import unicodedata
from typing import TYPE_CHECKING, NamedTuple

from pykit.errors import InputError
from pykit.wordlist.cells import EMPTY, INTEGER, Cell, split_cells
from pykit.wordlist.rows import Word, word_of

if TYPE_CHECKING:
    from pykit.dictionary import Dictionary


class Header(NamedTuple):
    """Which of a table's columns hold what."""

    names: list[str]
    """As written, up to the last that is not blank."""
    fixed: list[int | None]
    """The surface, the two ids and the cost."""
    tags: list[int]
    details: dict[int, str]
    """The other features, each with the name of its field, or "" if that is not known."""
    force: int | None


_FIELD_NAMES = {
    "reading": "reading|yomi|kana|(読み|よみ)(方|がな|仮名)?|ヨミ|ふりがな|フリガナ",
    "pronunciation": "pronunciation|発音",
    "lemma": "lemma|base(form)?|原形|基本形",
    "conjugation_type": "c(onj(ugation)?)?type|活用型",
    "conjugation_form": "c(onj(ugation)?)?form|活用形",
}
_COLUMN_NAMES = {
    "surface": "surface(form)?|words?|terms?|entry|表層形?|表記|単語|見出し?語?|語句|用語"
    "|单?词语?|詞語",
    "left": "left(context)?(id)?|lid|左(文脈|連接)?(id)?",
    "right": "right(context)?(id)?|rid|右(文脈|連接)?(id)?",
    "cost": "(word)?cost|(単語)?(生起)?コスト",
    "tag": r"(sub)?pos(detail)?\d?|partofspeech|tags?|features?|素性|品詞.*|[大中小細]分類\d?"
    "|词性|詞性",
    "force": "forced?|強制|强制",
    "note": r"notes?|remarks?|comments?|memo|備考|メモ|コメント|备注|freq(uency)?|頻度|词频"
    r"|meaning|description|意味|説明|no\.?|id|番号|序号",
    **_FIELD_NAMES,
}
_FIXED_COLUMNS = ("surface", "left", "right", "cost")
# With this many feature columns, a table is taken to follow its dictionary's own layout.
_FULL_LAYOUT = 6
_YES = ("force", "true", "yes", "y", "1", "○", "〇", "✓", "はい", "是")
_NO = ("", "false", "no", "n", "0", "×", "-", "いいえ", "否")


def find_header(rows: list[str], delimiter: str) -> tuple[int, Header | None]:
    """Return how many rows the header and any title take, and what the columns hold."""
    for count, row in enumerate(rows, 1):
        try:
            names = [cell.value for cell in split_cells(row, delimiter)]
        except InputError:
            break
        columns = [_column(name) for name in names]
        if count == 1 and columns == ["surface"] and len(rows) > 1:
            return 1, None
        is_data = any(map(INTEGER.fullmatch, names)) or not any(names[1:3])
        # No word has 品詞 or 読み as its tag, so in the first row one such name is enough.
        telling = count == 1 and {"tag", "reading"}.intersection(columns[1:])
        if not is_data and (telling or sum(map(bool, columns)) >= 2):
            return count, _header_of(names, columns)
        if any(names[1:]):
            break
    return 0, None


def _column(name: str) -> str | None:
    name = re.sub(r"[\s_#-]", "", unicodedata.normalize("NFKC", name).lower())
    return next((key for key, names in _COLUMN_NAMES.items() if re.fullmatch(names, name)), None)


def _header_of(names: list[str], columns: list[str | None]) -> Header:
    if "surface" not in columns:
        unknown = [i for i, column in enumerate(columns) if column is None]
        if unknown and all(column == "note" for column in columns[: unknown[0]]):
            columns[unknown[0]] = "surface"
    if columns[1:4] == [None, None, "cost"] and all(names[1:3]):
        columns[1:3] = ["left", "right"]  # They are in their places, under names unknown to us.
    *fixed, force = (
        columns.index(it) if it in columns else None for it in (*_FIXED_COLUMNS, "force")
    )
    tags = [i for i, column in enumerate(columns) if column == "tag"]
    tags.sort(key=lambda i: (bool(re.search("sub|細", names[i])), re.findall(r"\d", names[i])))
    # A column with no name is a spacer, unless the header simply stops before the rows do.
    details = {
        i: column if column in _FIELD_NAMES else ""
        for i, column in enumerate(columns)
        if names[i] and column != "note" and i not in (*fixed, force, *tags)
    }
    width = max(i for i, name in enumerate(names) if name) + 1
    return Header(names[:width], fixed, tags, details, force)


def named_word(
    cells: list[Cell], header: Header, delimiter: str, dictionary: Dictionary | None
) -> Word:
    """Return the word of a row under a header."""

    def cell(column: int | None) -> Cell:
        return EMPTY if column is None or column >= len(cells) else cells[column]

    known = [cell(column) for column in (*header.fixed, *header.tags)]
    unnamed = cells[len(header.names) :]
    if dictionary and _goes_by_name(header):
        word = word_of(known, delimiter)
        details = [(name, cell(column).value) for column, name in header.details.items()]
        details += [("", it.value) for it in unnamed if it.value]
        if any(value for _, value in details):
            features = dictionary.profile.features_with(word.surface, word.features, details)
            word = word._replace(features=features)
    else:
        word = word_of([*known, *map(cell, header.details), *unnamed], delimiter)
    if (force := cell(header.force).value.lower()) not in _YES + _NO:
        raise InputError(f"the force column takes yes, no or a blank, not {force[:40]!r}")
    return word._replace(cost=None, force=True) if force in _YES else word


def _goes_by_name(header: Header) -> bool:
    """Tell whether the names of the feature columns say more than their order does."""
    names = list(header.details.values())
    is_short = len(header.tags) + len(names) < _FULL_LAYOUT
    return bool(names) and (all(names) or (is_short and bool(header.tags or any(names))))
