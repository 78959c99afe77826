"""An explanation, as a picture of the lattice."""

from collections.abc import Iterator
from html import escape
from itertools import pairwise

from pykit.correction.explanation import Explanation
from pykit.correction.stretches import Step
from pykit.display.text import tag_of, visible
from pykit.rules import format_rule

_COLUMN, _GAP, _ROW, _BOX, _MARGIN, _TOP = 190, 62, 62, 50, 20, 60
_STYLE = """
text { font: 11px 'Noto Sans CJK JP', 'Hiragino Sans', 'Yu Gothic', sans-serif }
text { fill: #1f2328; text-anchor: middle }
.surface { font-size: 15px; font-weight: bold }
.legend { font-size: 13px; text-anchor: start }
rect { fill: #f6f8fa; stroke: #afb8c1 }
path { fill: none; stroke: #d0d7de }
.best rect, .best path { stroke: #0969da; stroke-width: 2.5 }
.best rect { fill: #ddf4ff }
.wanted rect, .wanted path { stroke: #bc4c00; stroke-width: 2.5; stroke-dasharray: 6 3 }
"""


def lattice_svg(explanation: Explanation) -> str:
    """Return the lattice as SVG. The costs of every word and arc are in its tooltip."""
    lattice = explanation.lattice
    paths = {
        "best": [lattice.BOS, *explanation.best_nodes, lattice.eos],
        "wanted": [lattice.BOS, *explanation.wanted_nodes, lattice.eos]
        * bool(explanation.wanted_nodes),
    }
    boxes = _lay_out(explanation, [*paths["best"], *paths["wanted"]])
    arcs = {name: set(pairwise(path)) for name, path in paths.items()}
    drawn = []
    for after in range(1, lattice.eos + 1):
        for before, step in explanation.arcs_into(after).items():
            classes = " ".join(name for name in paths if (before, after) in arcs[name])
            drawn.append((bool(classes), _arc(boxes[before], boxes[after], step, classes)))
    nodes = (
        _node(
            box,
            explanation.nodes.get(index),
            index,
            " ".join(it for it in paths if index in paths[it]),
        )
        for index, box in boxes.items()
    )
    width = max(right for _, right, _ in boxes.values()) + _MARGIN
    height = max(top for _, _, top in boxes.values()) + _BOX + _MARGIN
    legend = f"{explanation.text} — solid: best, {sum(step.cost for step in explanation.best)}"
    if explanation.wanted_nodes:
        legend += f"; dashed: wanted, {explanation.loss:+}"
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"',
            f'     viewBox="0 0 {width} {height}">',
            f"<style>{_STYLE}</style>",
            '<rect width="100%" height="100%" style="fill: white; stroke: none"/>',
            f'<text class="legend" x="{_MARGIN}" y="30">{_text(legend)}</text>',
            *(arc for _, arc in sorted(drawn, key=lambda it: it[0])),
            *nodes,
            "</svg>\n",
        ]
    )


def _lay_out(explanation: Explanation, first: list[int]) -> dict[int, tuple[int, int, int]]:
    """Return the left, right and top of each node. Those in `first` get the top rows."""
    totals, origin = explanation.lattice.core.totals(), _MARGIN + 30 + _GAP
    end = origin + len(explanation.text) * _COLUMN
    boxes = {0: (_MARGIN, _MARGIN + 30, _TOP), explanation.lattice.eos: (end, end + 30, _TOP)}
    rank = {index: place for place, index in reversed(list(enumerate(first)))}
    taken: set[tuple[int, int]] = set()
    for index in sorted(explanation.nodes, key=lambda it: (rank.get(it, len(first)), totals[it])):
        if token := explanation.nodes[index].token:
            columns, row = range(token.start, token.end), 0
            while any((row, column) in taken for column in columns):
                row += 1
            taken.update((row, column) for column in columns)
            left, right = origin + token.start * _COLUMN, origin + token.end * _COLUMN - _GAP
            boxes[index] = (left, right, _TOP + row * _ROW)
    return boxes


def _arc(
    before: tuple[int, int, int], after: tuple[int, int, int], step: Step, classes: str
) -> str:
    x1, y1, x2, y2 = before[1], before[2] + _BOX // 2, after[0], after[2] + _BOX // 2
    middle = (x1 + x2) // 2
    sources = list(_sources(step.connection_cost, step, sides=2))
    label = f'<text x="{middle}" y="{(y1 + y2) // 2 - 5}">{sum(it for it, _ in sources)}</text>'
    curve = f'<path d="M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}"/>'
    return f'<g class="{classes}">{_tooltip(sources)}{curve}{label * bool(classes)}</g>'


def _node(box: tuple[int, int, int], step: Step | None, index: int, classes: str) -> str:
    left, right, top = box
    parts = [f'<rect x="{left}" y="{top}" width="{right - left}" height="{_BOX}" rx="6"/>']
    lines = [("surface", 30, "$" if index else "^")]
    if step and step.token:
        sources = list(_sources(step.word_cost, step, sides=1))
        cost = str(step.word_cost) + "".join(f" {it:+}" for it, _ in sources[1:])
        lines = [
            ("surface", 17, step.token.surface),
            ("", 31, tag_of(step.token)[: 12 * (right - left) // 128]),
            ("", 44, cost),
        ]
        parts.insert(0, _tooltip(sources, step.token.feature_string))
    parts += [
        f'<text class="{kind}" x="{(left + right) // 2}" y="{top + down}">{_text(text)}</text>'
        for kind, down, text in lines
    ]
    return f'<g class="{classes}">{"".join(parts)}</g>'


def _sources(own: int, step: Step, sides: int) -> Iterator[tuple[int, str]]:
    yield own, "dictionary"
    yield from ((it.cost, format_rule(it)) for it in step.rules if len(it.sides) == sides)


def _tooltip(sources: list[tuple[int, str]], *heading: str) -> str:
    lines = [*heading, *(f"{cost:+} {source}" for cost, source in sources)]
    return "<title>" + "\n".join(map(_text, lines)) + "</title>"


def _text(text: str) -> str:
    return escape(visible(text))
