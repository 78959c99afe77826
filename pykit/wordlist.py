"""User word lists: MeCab's CSV as people and spreadsheets save it, and jieba's form."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from pykit.errors import InputError
from pykit.textio import line_error, read_lines

if TYPE_CHECKING:
    from pykit.textio import Source


class Word(NamedTuple):
    """A user's word. Whatever is `None` is left for the dictionary to fill in."""

    surface: str
    features: str | None = None
    """A MeCab feature string, or only its tag levels, such as "名詞,固有名詞"."""
    left_id: int | None = None
    right_id: int | None = None
    cost: int | None = None
    force: bool = False
    """Whether the word is to come out as one token wherever it occurs."""


class _Cell(NamedTuple):
    value: str
    raw: str


class _Order(NamedTuple):
    """Which of a header's `width` columns hold MeCab's fields, in MeCab's order."""

    columns: list[int | None]
    width: int


_EMPTY = _Cell("", "")
_PADDING = " \t\r\xa0\u3000"
_INTEGER = re.compile(r"[+-]?(?:\d{1,12}|\d{1,3}(?:,\d{3}){1,3})(?:\.0+)?")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')

_COLUMN_NAMES = {
    "surface": "surface(form)?|words?|term|entry|表層形?|単語|見出し?語?|語句|用語|单?词语?|詞語",
    "left": "left(context)?(id)?|lid|左(文脈|連接)?(id)?",
    "right": "right(context)?(id)?|rid|右(文脈|連接)?(id)?",
    "cost": "(word)?cost|(単語)?(生起)?コスト",
    "tag": r"(sub)?pos\d?|partofspeech|tags?|features?|素性|品詞.*|词性|詞性",
    "note": "notes?|remarks?|comments?|memo|備考|メモ|コメント|备注|freq(uency)?|頻度|词频",
    "other": "reading|lemma|base(form)?|pronunciation|読み|よみ|原形|基本形|発音|活用[型形]",
}
_FIXED_COLUMNS = ("surface", "left", "right", "cost")

_JIEBA_ROW = re.compile(r"(.+?)(?: ++([0-9]++))?(?: ++([a-z]++))?")
_JIEBA_TAG = re.compile(r"[a-z]g?|a[dn]|df|mq|n[rstz]|nrt|nrfg|r[rz]|u[djlvz]|v[dinq]|eng")
_HAN = re.compile("[\u3400-\u9fff]+")


def read_words(
    source: Source, *, encoding: str | None = None, errors: str = "strict"
) -> list[Word]:
    """Return the words of a word list, in any of the forms that docs/files.md describes."""
    return [word for _, word in read_word_rows(source, encoding=encoding, errors=errors)]


def read_word_rows(
    source: Source, *, encoding: str | None = None, errors: str = "strict"
) -> Iterator[tuple[int, Word]]:
    """Yield each word of a word list with its line number. A bad row raises `InputError`."""
    lines = read_lines(source, encoding=encoding, errors=errors)
    # Files joined with `cat` have byte-order marks inside them.
    rows = [(n, row.lstrip("\ufeff")) for n, row in enumerate(lines, 1) if row.strip(_PADDING)]
    if _is_jieba([row for _, row in rows]):
        for number, row in rows:
            surface, _, tag = _jieba_fields(row)
            if surface:
                yield number, Word(surface, tag)
        return
    if rows and (hint := re.fullmatch(r"sep=([,;\t|])", rows[0][1])):  # Excel's own hint
        delimiter, rows = hint[1], rows[1:]
    else:
        delimiter = _delimiter([row for _, row in rows])
    start, order = _header([row for _, row in rows[:8]], delimiter)
    for number, row in rows[start:]:
        try:
            cells = _split(row, delimiter)
            if any(cell.value for cell in cells):
                yield number, _word(_reordered(cells, order) if order else cells, delimiter)
        except InputError as error:
            raise line_error(source, number, str(error)) from None


def parse_word(row: str) -> Word:
    """Return the word of one row of CSV, which may be only a surface."""
    if "\n" in row:
        raise InputError(f"the word {row!r} holds a line break")
    return _word(_split(row, ","), ",")


def format_word(word: Word) -> str:
    """Return `word` as a CSV row, with no line end, that `read_words` reads back equal."""
    features = word.features or ""
    if not word.surface or "\n" in word.surface + features:
        raise InputError(f"the word {word.surface!r} is empty or holds a line break")
    if word.force and word.cost is not None:
        raise InputError(f"the word {word.surface!r} is forced, so it cannot have a cost too")
    numbers = (word.left_id, word.right_id, "force" if word.force else word.cost)
    row = ",".join([_quote(word.surface), *("" if n is None else str(n) for n in numbers)])
    if not features:
        return row
    try:
        plain = _word(_split(f"{row},{features}", ","), ",").features == features
    except InputError:
        plain = False
    if plain and not re.search("[\t\r]", features):
        return f"{row},{features}"
    return f"{row},{_quote(features, always=True)}"


def _quote(value: str, *, always: bool = False) -> str:
    if always or re.search('[",\t\r\ufeff]', value) or value != value.strip(_PADDING):
        return '"' + value.replace('"', '""') + '"'
    return value


def _jieba_fields(row: str) -> tuple[str, str | None, str | None]:
    found = _JIEBA_ROW.fullmatch(row.strip(_PADDING))
    return (found[1], found[2], found[3]) if found else ("", None, None)


def _is_jieba(rows: list[str]) -> bool:
    """Tell whether at least half of the rows with a space could hardly be anything else."""
    if 2 * sum("," in row or "\t" in row.strip() for row in rows) > len(rows):
        return False
    spaced = [row for row in rows if " " in row.strip()]
    telling = 0
    for surface, frequency, tag in map(_jieba_fields, spaced):
        if tag:
            telling += bool(_JIEBA_TAG.fullmatch(tag) and (frequency or _HAN.search(surface)))
        elif frequency:
            telling += bool(_HAN.fullmatch(surface))
    return telling > 0 and 2 * telling >= len(spaced)


def _delimiter(rows: list[str]) -> str:
    """Return the delimiter that most rows use."""
    bare = [_QUOTED.sub("_", row) for row in rows[:1000]]
    # A tab beside a comma is padding, and a semicolon before a name is spelling (Steins;Gate).
    signs = {
        "\t": r"(?<![,;\t])\t++(?![,;]|$)|\t\t$",
        ";": r"^[^;,]*+(?:,[^;,]*+)?; *(?:[-\d_]|$|[a-z]{1,4} *$|\w{0,3}[詞词辞号]|.*;)",
        ",": ",",
    }
    counts = {key: sum(bool(re.search(sign, row)) for row in bare) for key, sign in signs.items()}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def _split(row: str, delimiter: str) -> list[_Cell]:
    """Split as CSV does, but keep each cell as written too, which the `csv` module cannot."""
    if '"' not in row:
        return [_Cell(raw.strip(_PADDING), raw) for raw in row.split(delimiter)]
    cells, start = [], 0
    row += delimiter
    while start < len(row):
        end = row.index(delimiter, start)
        value = row[start:end].strip(_PADDING)
        if value.startswith('"'):
            quoted = _QUOTED.match(row, row.index('"', start))
            if quoted:
                end = row.index(delimiter, quoted.end())
            if not quoted or row[quoted.end() : end].strip(_PADDING):
                raise InputError('a quoted cell must end in " on its line; write "" for a quote')
            value = quoted[1].replace('""', '"')
        cells.append(_Cell(value, row[start:end]))
        start = end + 1
    return cells


def _column(name: str) -> str | None:
    name = re.sub(r"[\s_#-]", "", unicodedata.normalize("NFKC", name).lower())
    return next((key for key, names in _COLUMN_NAMES.items() if re.fullmatch(names, name)), None)


def _header(rows: list[str], delimiter: str) -> tuple[int, _Order | None]:
    """Return how many rows the header and any title take, and the columns in MeCab's order."""
    for count, row in enumerate(rows, 1):
        try:
            names = [cell.value for cell in _split(row, delimiter)]
        except InputError:
            break
        if count == 1 and len(names) == 1 and names[0].lower() in ("surface", "表層形"):
            return 1, None
        columns = [_column(name) for name in names]
        is_data = any(map(_INTEGER.fullmatch, names)) or not any(names[1:3])
        if not is_data and sum(map(bool, columns)) >= 2:
            return count, _column_order(names, columns)
        if any(names[1:]):
            break
    return 0, None


def _column_order(names: list[str], columns: list[str | None]) -> _Order:
    if "surface" not in columns and columns[0] is None:
        columns[0] = "surface"
    if columns[1:4] == [None, None, "cost"] and all(names[1:3]):
        columns[1:3] = ["left", "right"]  # They are in their places, under names unknown to us.
    fixed = [columns.index(key) if key in columns else None for key in _FIXED_COLUMNS]
    tags = [i for i, column in enumerate(columns) if column == "tag"]
    tags.sort(key=lambda i: (bool(re.search("sub|細", names[i])), re.findall(r"\d", names[i])))
    others = [i for i, column in enumerate(columns) if i not in fixed + tags and column != "note"]
    # A column with no name is a spacer, unless the header simply stops before the rows do.
    width = max(i for i, name in enumerate(names) if name) + 1
    return _Order([*fixed, *tags, *(i for i in others if names[i])], width)


def _reordered(cells: list[_Cell], order: _Order) -> list[_Cell]:
    named = [_EMPTY if i is None or i >= len(cells) else cells[i] for i in order.columns]
    return named + cells[order.width :]


def _word(cells: list[_Cell], delimiter: str) -> Word:
    first, left, right, cost = (cells + [_EMPTY] * 3)[:4]
    # The ideographic space is padding beside a word, and a word on its own.
    surface = first.value or ("\u3000" if first.raw == "\u3000" else "")
    if not surface:
        raise InputError("the word itself is missing; put it first, or in a column named surface")
    force = cost.value.lower() == "force"
    if left.value.lower() == "force":
        raise InputError(f"force belongs in the cost column: {_quote(surface)},,,force")
    if len(cells) == 2 and left.value[:1].isdigit():
        raise InputError(
            "expected word,left id,right id,cost,features or word,tags; "
            'put a word with a comma in "quotes"'
        )
    numbered = force or _INTEGER.fullmatch(right.value) or re.match(r"[-+]?\d|$", left.value)
    if not numbered:
        return Word(surface, _features(cells[1:]))
    ids = [_number(left, "left id", -1, 65535), _number(right, "right id", -1, 65535)]
    left_id, right_id = (None if number == -1 else number for number in ids)
    price = None if force else _number(cost, "cost", -32768, 32767)
    is_mecab_row = delimiter == "," and all(c.raw and c.raw == c.value for c in (left, right, cost))
    features = _features(cells[4:], verbatim=is_mecab_row)
    return Word(surface, features, left_id, right_id, price, force)


def _number(cell: _Cell, name: str, low: int, high: int) -> int | None:
    if not cell.value:
        return None
    digits = unicodedata.normalize("NFKC", cell.value).replace("−", "-")
    # 1.000 is a thousand in much of the world, so it is not taken for one.
    if _INTEGER.fullmatch(digits) and not digits.endswith(".000"):
        number = int(digits.partition(".")[0].replace(",", ""))
        if low <= number <= high:
            return number
    raise InputError(
        f"the {name} must be blank or a whole number from {low} to {high}, not {cell.value[:40]!r}"
    )


def _features(cells: list[_Cell], *, verbatim: bool = False) -> str | None:
    used = cells.copy()
    while used and not used[-1].raw.strip(" \t\r"):
        used.pop()
    if verbatim and used and used[0].raw == used[0].value:
        # Empty cells at the end are a spreadsheet's, unless the row has empty fields elsewhere.
        kept = used if all(cell.raw for cell in used) else cells
        return ",".join(cell.raw for cell in kept).rstrip(" \t\r")
    while used and not used[-1].value:
        used.pop()
    if len(used) == 1:
        return used[0].value  # A lone cell holds the whole string, as it does for MeCab.
    return ",".join(_quote(cell.value) for cell in used) or None
