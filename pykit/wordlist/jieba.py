"""jieba's form of a word list: `word [frequency] [tag]`."""

import re

from pykit.wordlist.cells import PADDING

_CELLS = re.compile(r"[^\t]+(?:\t *[0-9]* *)?(?:\t *[a-z]*)?")
_ROW = re.compile(r"(.+?)(?: ++([0-9]++))?(?: ++([a-z]++))?")
_TAG = re.compile(r"[a-z]g?|a[dn]|df|mq|n[rstz]|nrt|nrfg|r[rz]|u[djlvz]|v[dinq]|eng")
_HAN = re.compile("[\u3400-\u9fff]+")


def jieba_fields(row: str) -> tuple[str, str | None, str | None]:
    """Return the surface, the frequency and the tag of a row."""
    found = _ROW.fullmatch(row.strip(PADDING).replace("\t", " "))
    return (found[1], found[2], found[3]) if found else ("", None, None)


def is_jieba(rows: list[str]) -> bool:
    """Tell whether at least half of the rows with a space could hardly be anything else."""
    if 2 * sum("," in row for row in rows) > len(rows):
        return False
    if not all(_CELLS.fullmatch(row.strip(PADDING)) for row in rows if "\t" in row):
        return False
    spaced = [row for row in rows if " " in row.strip() or "\t" in row.strip()]
    telling = 0
    for surface, frequency, tag in map(jieba_fields, spaced):
        if tag:
            telling += bool(_TAG.fullmatch(tag) and (frequency or _HAN.search(surface)))
        elif frequency:
            telling += bool(_HAN.fullmatch(surface))
    return telling > 0 and 2 * telling >= len(spaced)
