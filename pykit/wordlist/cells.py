"""The cells of a row of CSV, as people and spreadsheets save it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pykit.errors import InputError


class Cell(NamedTuple):
    """A cell without its padding and quotes, and as it is written."""

    value: str
    raw: str


class _OpenQuoteError(InputError):
    """A quoted cell that does not end on its line."""


EMPTY = Cell("", "")
PADDING = " \t\r\n\xa0\u200b\u3000"
INTEGER = re.compile(r"[+-]?(?:\d{1,12}|\d{1,3}(?:,\d{3}){1,3})(?:\.0+)?")
_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_MAX_CELL_LINES = 100


def delimiter_of(rows: list[str]) -> str:
    """Return the delimiter that most rows use."""
    bare = [_QUOTED.sub("_", row) for row in rows[:1000]]
    # A tab beside a comma is padding, and a semicolon before a name is spelling (Steins;Gate).
    signs = {
        "\t": r"(?<![,;\t])\t++(?![,;]|$)|\t\t$",
        ";": r"^(?![^,]*+,[-\d]*,[-\d]*,(?:[-\d]*|force)(?:,|$))"  # A row of MeCab's: (;_;),,,
        r"[^;,]*+(?:,[^;,]*+)?; *(?:[-\d_]|$|[a-z]{1,4} *$|\w{0,3}[詞词辞号]|.*;)",
        ",": ",",
    }
    counts = {key: sum(bool(re.search(sign, row)) for row in bare) for key, sign in signs.items()}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else ","


def split_cells(row: str, delimiter: str) -> list[Cell]:
    """Split as CSV does, but keep each cell as written too, which the `csv` module cannot."""
    if '"' not in row:
        return [Cell(raw.strip(PADDING), raw) for raw in row.split(delimiter)]
    cells, start = [], 0
    row += delimiter
    while start < len(row):
        end = row.index(delimiter, start)
        value = row[start:end].strip(PADDING)
        if value.startswith('"'):
            quoted = _QUOTED.match(row, row.index('"', start))
            if quoted:
                end = row.index(delimiter, quoted.end())
            if not quoted or row[quoted.end() : end].strip(PADDING):
                fault = InputError if quoted else _OpenQuoteError
                raise fault('a quoted cell must end in "; write "" for a quote inside it')
            value = quoted[1].replace('""', '"')
        cells.append(Cell(value, row[start:end]))
        start = end + 1
    return cells


def split_record(row: str, following: Iterator[tuple[int, str]], delimiter: str) -> list[Cell]:
    """Split `row`, with as many of the following rows as a quoted cell of it runs over."""
    for _ in range(_MAX_CELL_LINES):
        try:
            return split_cells(row, delimiter)
        except _OpenQuoteError:
            if (more := next(following, None)) is None:
                raise
            row += f"\n{more[1]}"
    return split_cells(row, delimiter)


def quote(value: str, *, always: bool = False) -> str:
    """Return `value` as a cell of CSV, in quotes if it needs them."""
    if always or re.search('[",\t\r\ufeff]', value) or value != value.strip(PADDING):
        return '"' + value.replace('"', '""') + '"'
    return value
