"""What the corpus formats share: tag levels, escapes, and the report of a bad line."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

Rows: TypeAlias = Iterable[tuple[int, str]]
"""Lines with their numbers."""

_SPACES = "0009|000[a-d]|001[c-f]|0085|00a0|1680|200[0-9a]|202[89f]|205f|3000"
_ESCAPE = re.compile(rf"\\(?:␣|u({_SPACES}|002f|005c|007c|feff))")


class MalformedError(Exception):
    """A line that breaks its format. The caller, who knows the file, turns it into a message."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line


def trimmed(levels: Sequence[str]) -> tuple[str, ...]:
    """Return tag levels without the unused ones at their end."""
    count = len(levels)
    while count and levels[count - 1] in ("*", ""):
        count -= 1
    return tuple(levels[:count])


@lru_cache(maxsize=4096)
def split_tag(tag: str, separator: str) -> tuple[str, ...]:
    """Return the levels of `tag`. One such as "-LRB-" or "," is a single level."""
    levels = tag.split(separator)
    return trimmed(levels if all(levels) else [tag])


def escape(text: str, reserved: str) -> str:
    r"""Write the characters of the regex class `reserved` as `\uXXXX`, and a space as `\␣`."""
    text = _ESCAPE.sub(lambda found: r"\u005c" + found[0][1:], text)
    return re.sub(
        f"[{reserved}\r\n\ufeff]",
        lambda found: r"\␣" if found[0] == " " else rf"\u{ord(found[0]):04x}",
        text,
    )


def unescape(text: str) -> str:
    """Undo `escape`. Any other backslash stands for itself."""
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda found: chr(int(found[1] or "20", 16)), text)
