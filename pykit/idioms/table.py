"""Idioms as a plain table: a row for each, with slashes between the values of its words."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from pykit.corpus.fields import escape, split_tag, unescape
from pykit.errors import InputError
from pykit.idioms.model import Idiom, IdiomWord

COLUMNS = (
    "text",
    "split",
    "tag",
    "reading",
    "lemma",
    "conjugation_type",
    "conjugation_form",
    "euphony",
)
"""After `text`, they are in the order of an `IdiomWord`'s fields."""

# A spreadsheet would run a cell that starts so, unless an apostrophe stands before it.
_FORMULA = re.compile(r"'*[=+\-@]")


def values_of(word: IdiomWord) -> list[str]:
    """Return a word's fields as text."""
    return [word.surface, ",".join(word.pos), *word[2:]]


def word_from(values: Sequence[str]) -> IdiomWord:
    """Undo `values_of`. Values may be missing from the end, and `*` is a blank."""
    surface, tag, *details = (*values, "")[: len(IdiomWord._fields)]
    pos = split_tag(tag, ",") if tag else ()
    return IdiomWord(surface, pos, *("" if it == "*" else it for it in details))


def cells_of(idiom: Idiom) -> list[str]:
    """Return an idiom's values under `COLUMNS`."""
    columns = zip(*map(values_of, idiom.words), strict=True)
    joined = ("/".join(escape(it or "*", r"\t/") for it in column) for column in columns)
    return [escape(idiom.text, r"\t"), *joined]


def table_lines(rows: Iterable[Sequence[object]]) -> list[str]:
    """Return rows as tab-separated lines."""
    buffer = io.StringIO()
    guarded = (["'" * bool(_FORMULA.match(str(it))) + str(it) for it in row] for row in rows)
    csv.writer(buffer, delimiter="\t", lineterminator="\n").writerows(guarded)
    return buffer.getvalue().split("\n")[:-1]


class TableReader:
    """Reads the rows under a header. Only `split` is needed, and the order is free."""

    def __init__(self, names: list[str], delimiter: str) -> None:
        self._names, self._delimiter = names, delimiter

    @classmethod
    def for_header(cls, line: str) -> "TableReader | None":
        """Return a reader if `line` is a header, with tabs, commas or semicolons."""
        for delimiter in "\t,;":
            names = [re.sub("[ -]", "_", it.strip(' "').lower()) for it in line.split(delimiter)]
            if "split" in names:
                return cls(names, delimiter)
        return None

    def read(self, line: str) -> tuple[Idiom, bool] | None:
        """Return a row's idiom and whether it is on; `None` for a blank row or a header."""
        try:
            cells = next(csv.reader([line], delimiter=self._delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"the row cannot be read: {error}") from None
        if not "".join(cells).strip() or self.for_header(line):
            return None
        if "".join(cells[len(self._names) :]).strip():
            raise InputError("the row has more cells than the header; quote those with commas")
        row = dict(zip(self._names, map(_unguarded, cells), strict=False))
        if not row.get("split"):
            raise InputError("the row has no split; give its words between slashes")
        if (state := row.get("state", "").lower()) not in ("", "on", "off"):
            raise InputError(f"the state is on or off, not {state!r}")
        idiom = Idiom(tuple(map(word_from, zip(*self._columns(row), strict=True))))
        if (text := unescape(row.get("text", ""))) not in ("", idiom.text):
            raise InputError(f"the split {idiom} does not spell the text {text}")
        return idiom.checked(), state != "off"

    def _columns(self, row: dict[str, str]) -> Iterator[list[str]]:
        count = row.get("split", "").count("/") + 1
        for name in COLUMNS[1:]:
            values = row[name].split("/") if row.get(name) else [""] * count
            if len(values) != count:
                raise InputError(f"{name} has {len(values)} values for {count} words")
            yield list(map(unescape, values))


def _unguarded(cell: str) -> str:
    cell = cell.strip(" \t\xa0\u3000")
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
