"""Analyses of one sentence, one above another, aligned by character."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.text import Text

from pykit.display.text import visible
from pykit.lattice import Pin
from pykit.review.words import characters, unmatched

CUT = "│"
NO_CUT = "_"
"""Fills the place where only another track has a cut."""


class Track(NamedTuple):
    """One analysis."""

    label: str
    words: Sequence[Pin]
    style: str = ""
    """That of its words that another track does not have."""


class Alignment:
    """Tracks in wrapped blocks. Under each block, ^ marks other cuts and ~ other features."""

    def __init__(self, text: str, tracks: Sequence[Track]) -> None:
        self._tracks = tracks
        self._spans = characters(text)
        self._shown = [_shown(text[start:end]) for start, end in self._spans]
        self._cuts = [{end for word in it.words for end in word[:2]} for it in tracks]
        self._any_cut = set().union(*self._cuts) - {0}
        self._odd: list[set[int]] = [set() for _ in tracks]
        self._signs: dict[int, str] = {}
        for track, odd in zip(tracks, self._odd, strict=True):
            for other in (it for it in tracks if it is not track):
                spans = {word[:2] for word in other.words}
                for word in unmatched(track.words, other.words):
                    for at in range(word.start, word.end):
                        odd.add(at)
                        is_recut = word[:2] not in spans or self._signs.get(at) == "^"
                        self._signs[at] = "^" if is_recut else "~"

    def lines(
        self, width: int, cursor: int | None = None, track: int = 0
    ) -> tuple[list[Text], range]:
        """Return the lines, and those of the block where `track` shows the cursor's character."""
        indent = max(cell_len(it.label) for it in self._tracks) + 1
        lines: list[Text] = []
        focus = range(0)
        for block in self._blocks(max(width - indent, 4)):
            first = len(lines)
            for place, it in enumerate(self._tracks):
                line = Text.assemble((it.label.ljust(indent), "dim"))
                lines.append(self._track(line, place, block, cursor if place == track else None))
            starts = {self._spans[it][0] for it in block}
            if len(self._tracks) > 1 or cursor is not None:
                lines.append(self._marks(indent, block, cursor))
            if cursor in starts or (cursor is None and not focus and starts & self._signs.keys()):
                focus = range(first, len(lines))
        return lines, focus

    def _blocks(self, width: int) -> list[range]:
        """Break lines between words, unless a word is longer than a line."""
        blocks, first, used, last_cut, used_since = [], 0, 0, 0, 0
        for index, (start, end) in enumerate(self._spans):
            if all(start in cuts for cuts in self._cuts):
                last_cut, used_since = index, 0
            size = cell_len(self._shown[index]) + (end in self._any_cut)
            if used + size > width and index > first:
                if last_cut <= first or used_since + size > width:
                    last_cut, used_since = index, 0
                blocks.append(range(first, last_cut))
                first, used = last_cut, used_since
            used, used_since = used + size, used_since + size
        return [*blocks, range(first, len(self._spans))]

    def _track(self, line: Text, place: int, block: range, cursor: int | None) -> Text:
        for index in block:
            start, end = self._spans[index]
            style = self._tracks[place].style if start in self._odd[place] else ""
            line.append(self._shown[index], f"{style} reverse" if start == cursor else style)
            if end in self._any_cut and index + 1 < len(self._spans):
                line.append(CUT if end in self._cuts[place] else NO_CUT, "dim")
        return line

    def _marks(self, indent: int, block: Collection[int], cursor: int | None) -> Text:
        line = Text(" " * indent)
        for index in block:
            start, end = self._spans[index]
            sign, size = self._signs.get(start, " "), cell_len(self._shown[index])
            line.append("▲".ljust(size, sign) if start == cursor else sign * size, "bold")
            if end in self._any_cut:
                line.append(sign if self._signs.get(end) == sign else " ", "bold")
        return line


def _shown(character: str) -> str:
    shown = visible(character).replace(" ", "␣")
    return shown if cell_len(shown) else "◌"
