"""User word lists: MeCab's CSV as people and spreadsheets save it, and jieba's form."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from pykit.errors import InputError
from pykit.notices import notify
from pykit.textio import line_error, read_lines, source_name

if TYPE_CHECKING:
    from pykit.dictionary import Dictionary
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


class _Header(NamedTuple):
    """Which of a table's columns hold what."""

    names: list[str]
    """As written, up to the last that is not blank."""
    fixed: list[int | None]
    """The surface, the two ids and the cost."""
    tags: list[int]
    details: dict[int, str]
    """The other features, each with the name of its field, or "" if that is not known."""
    force: int | None


class _OpenQuoteError(InputError):
    """A quoted cell that does not end on its line."""


_EMPTY = _Cell("", "")
_PADDING = " \t\r\n\xa0\u200b\u3000"
_INTEGER = re.compile(r"[+-]?(?:\d{1,12}|\d{1,3}(?:,\d{3}){1,3})(?:\.0+)?")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')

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
_MAX_CELL_LINES = 100
_YES = ("force", "true", "yes", "y", "1", "○", "〇", "✓", "はい", "是")
_NO = ("", "false", "no", "n", "0", "×", "-", "いいえ", "否")

_JIEBA_CELLS = re.compile(r"[^\t]+(?:\t *[0-9]* *)?(?:\t *[a-z]*)?")
_JIEBA_ROW = re.compile(r"(.+?)(?: ++([0-9]++))?(?: ++([a-z]++))?")
_JIEBA_TAG = re.compile(r"[a-z]g?|a[dn]|df|mq|n[rstz]|nrt|nrfg|r[rz]|u[djlvz]|v[dinq]|eng")
_HAN = re.compile("[\u3400-\u9fff]+")


def read_words(
    source: Source,
    *,
    dictionary: Dictionary | None = None,
    encoding: str | None = None,
    errors: str = "strict",
) -> list[Word]:
    """Return the words of a word list, in any of the forms that docs/files.md describes.

    With `dictionary`, columns such as reading go into its fields of those names.
    """
    rows = read_word_rows(source, dictionary=dictionary, encoding=encoding, errors=errors)
    return [word for _, word in rows]


def read_word_rows(
    source: Source,
    *,
    dictionary: Dictionary | None = None,
    encoding: str | None = None,
    errors: str = "strict",
) -> Iterator[tuple[int, Word]]:
    """Yield each word of a word list with its line number. A bad row raises `InputError`."""
    lines = read_lines(source, encoding=encoding, errors=errors)
    rows = [(n, row) for n, row in enumerate(lines, 1) if row.strip(_PADDING)]
    if rows and (hint := re.fullmatch(r"sep=([,;\t|])", rows[0][1])):  # Excel's own hint
        delimiter, rows = hint[1], rows[1:]
    else:
        delimiter = _delimiter([row for _, row in rows])
    start, header = _header([row for _, row in rows[:8]], delimiter)
    rows = rows[start:]
    if header is None and _is_jieba([row for _, row in rows]):
        for number, row in rows:
            surface, _, tag = _jieba_fields(row)
            if surface:
                yield number, Word(surface, tag)
    else:
        yield from _table_words(source, iter(rows), delimiter, header, dictionary)


def _table_words(
    source: Source,
    rows: Iterator[tuple[int, str]],
    delimiter: str,
    header: _Header | None,
    dictionary: Dictionary | None,
) -> Iterator[tuple[int, Word]]:
    warned = False
    for number, row in rows:
        try:
            cells = _record(row, rows, delimiter)
            values = [cell.value for cell in cells]
            # Files joined with `cat` have their header again.
            if not any(values) or (header and values[: len(header.names)] == header.names):
                continue
            word = (
                _named(cells, header, delimiter, dictionary) if header else _word(cells, delimiter)
            )
            if "\n" in word.surface + (word.features or ""):
                raise InputError('only a note may hold a line break; is a closing " missing?')
        except InputError as error:
            raise line_error(source, number, str(error)) from None
        if dictionary and not (header or warned) and (doubt := _doubt(values, word, dictionary)):
            notify(f"warning: {source_name(source)}, line {number}: {doubt}")
            warned = True
        yield number, word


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
    found = _JIEBA_ROW.fullmatch(row.strip(_PADDING).replace("\t", " "))
    return (found[1], found[2], found[3]) if found else ("", None, None)


def _is_jieba(rows: list[str]) -> bool:
    """Tell whether at least half of the rows with a space could hardly be anything else."""
    if 2 * sum("," in row for row in rows) > len(rows):
        return False
    if not all(_JIEBA_CELLS.fullmatch(row.strip(_PADDING)) for row in rows if "\t" in row):
        return False
    spaced = [row for row in rows if " " in row.strip() or "\t" in row.strip()]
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
                fault = InputError if quoted else _OpenQuoteError
                raise fault('a quoted cell must end in "; write "" for a quote inside it')
            value = quoted[1].replace('""', '"')
        cells.append(_Cell(value, row[start:end]))
        start = end + 1
    return cells


def _record(row: str, following: Iterator[tuple[int, str]], delimiter: str) -> list[_Cell]:
    """Split `row`, with as many of the following rows as a quoted cell of it runs over."""
    for _ in range(_MAX_CELL_LINES):
        try:
            return _split(row, delimiter)
        except _OpenQuoteError:
            if (more := next(following, None)) is None:
                raise
            row += f"\n{more[1]}"
    return _split(row, delimiter)


def _column(name: str) -> str | None:
    name = re.sub(r"[\s_#-]", "", unicodedata.normalize("NFKC", name).lower())
    return next((key for key, names in _COLUMN_NAMES.items() if re.fullmatch(names, name)), None)


def _header(rows: list[str], delimiter: str) -> tuple[int, _Header | None]:
    """Return how many rows the header and any title take, and what the columns hold."""
    for count, row in enumerate(rows, 1):
        try:
            names = [cell.value for cell in _split(row, delimiter)]
        except InputError:
            break
        columns = [_column(name) for name in names]
        if count == 1 and columns == ["surface"] and len(rows) > 1:
            return 1, None
        is_data = any(map(_INTEGER.fullmatch, names)) or not any(names[1:3])
        # No word has 品詞 or 読み as its tag, so in the first row one such name is enough.
        telling = count == 1 and {"tag", "reading"}.intersection(columns[1:])
        if not is_data and (telling or sum(map(bool, columns)) >= 2):
            return count, _header_of(names, columns)
        if any(names[1:]):
            break
    return 0, None


def _header_of(names: list[str], columns: list[str | None]) -> _Header:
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
    return _Header(names[:width], fixed, tags, details, force)


def _named(
    cells: list[_Cell], header: _Header, delimiter: str, dictionary: Dictionary | None
) -> Word:
    """Return the word of a row under a header."""

    def cell(column: int | None) -> _Cell:
        return _EMPTY if column is None or column >= len(cells) else cells[column]

    known = [cell(column) for column in (*header.fixed, *header.tags)]
    unnamed = cells[len(header.names) :]
    if dictionary and _goes_by_name(header):
        word = _word(known, delimiter)
        details = [(name, cell(column).value) for column, name in header.details.items()]
        details += [("", it.value) for it in unnamed if it.value]
        if any(value for _, value in details):
            features = dictionary.profile.features_with(word.surface, word.features, details)
            word = word._replace(features=features)
    else:
        word = _word([*known, *map(cell, header.details), *unnamed], delimiter)
    if (force := cell(header.force).value.lower()) not in _YES + _NO:
        raise InputError(f"the force column takes yes, no or a blank, not {force[:40]!r}")
    return word._replace(cost=None, force=True) if force in _YES else word


def _goes_by_name(header: _Header) -> bool:
    """Tell whether the names of the feature columns say more than their order does."""
    names = list(header.details.values())
    is_short = len(header.tags) + len(names) < _FULL_LAYOUT
    return bool(names) and (all(names) or (is_short and bool(header.tags or any(names))))


def _doubt(values: list[str], word: Word, dictionary: Dictionary) -> str | None:
    """Say so if what follows a word is no tag, as a reading or the rest of the word would be."""
    if not word.features or not values[1]:
        return None
    features = dictionary.profile.complete_features(word.surface, word.features)
    if _INTEGER.fullmatch(values[1]) or dictionary.core.word_like(features):
        return None
    return (
        f"{values[1][:40]!r} is taken as the tag of {word.surface[:40]!r}, but {dictionary.name} "
        'has no such tag; name the columns in a header, or put a word with a comma in "quotes"'
    )


def _word(cells: list[_Cell], delimiter: str) -> Word:
    first, left, right, cost = (cells + [_EMPTY] * 3)[:4]
    # The ideographic space is padding beside a word, and a word on its own.
    surface = first.value or ("\u3000" if first.raw == "\u3000" else "")
    if not surface:
        raise InputError("the word itself is missing; put it first, or in a column named surface")
    force = cost.value.lower() == "force"
    if not force and "force" in (it.value.lower() for it in cells[1:3]):
        raise InputError(f"force belongs in the cost column: {_quote(surface)},,,force")
    is_short = len(cells) == 2 or (len(cells) == 3 and right.value[:1].isalpha())
    if is_short and left.value[:1].isdigit():
        raise InputError(
            "expected word,left id,right id,cost,features or word,tags; "
            'name other columns in a header, and put a word with a comma in "quotes"'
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
