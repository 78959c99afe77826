"""Shows users' text as text, whatever is in it."""

from rich.console import Console
from rich.text import Text

from pykit._core import Token

# Controls would move the cursor or restyle the terminal, and these others would reorder the line.
_VISIBLE = {
    **{code: 0x2400 + code for code in range(0x20)},
    0x7F: 0x2421,
    **dict.fromkeys([*range(0x80, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)], 0xFFFD),
    0xFFFE: 0xFFFD,
    0xFFFF: 0xFFFD,
}


def visible(text: str) -> str:
    """Return `text` with a visible sign for each control character, so that offsets still hold."""
    return text.translate(_VISIBLE)


def plain(text: object, style: str = "") -> Text:
    """Return `text` for Rich, with no markup read in it."""
    return Text(visible(str(text)), style)


def tag_of(token: Token) -> str:
    """Return a token's tag as a person reads it."""
    return ",".join(token.pos) + ("" if token.known else " ?")


def standard_output() -> Console:
    """Return a console for results. In a pipe, it does not wrap them."""
    console = Console(highlight=False, markup=False, emoji=False)
    console.on_broken_pipe = _raise_broken_pipe  # type: ignore[method-assign]
    if not console.is_terminal:
        console.width = 10_000
    return console


def _raise_broken_pipe() -> None:
    raise BrokenPipeError
