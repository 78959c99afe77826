"""The `pykit` command.

Each subcommand is a module with `configure(parser)` and `run(arguments)`, and only the one in use
is imported.
"""

from __future__ import annotations

import _thread
import argparse
import gc
import io
import os
import sys

from pykit import __version__
from pykit.errors import InputError, PykitError
from pykit.notices import notify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import NoReturn

COMMANDS = {
    "segment": "split text into tagged words",
    "correct": "show the analyser the right analysis of a sentence",
    "tui": "read, correct and solve in a terminal UI",
    "solve": "find costs under which every correction holds",
    "explain": "show a sentence's lattice and costs",
    "diff": "show what corrections change in a text",
    "eval": "score the analyser against a gold corpus",
    "constraints": "list and edit corrections and guards",
    "rules": "list and edit cost rules",
    "words": "list and edit your own words",
    "idioms": "extract, compare and edit idioms",
    "undo": "take back the last change to a database",
    "compound": "show the structure of compound nouns",
    "convert": "convert a corpus to another tagset",
    "train": "train a model on tagged corpora",
    "dict": "list, describe and build dictionaries",
}

_EXAMPLES = """\
examples:
  echo 今日は良い天気です | pykit segment
  pykit segment -Owakati book.txt > words.txt
  pykit correct --db my.db '外国/人/参政/権'
  echo 外国人参政権を議論する | pykit segment --db my.db

`pykit COMMAND --help` tells more about each command."""

_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        notify(f"{message}; see `{self.prog} --help`")
        raise SystemExit(2)


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Left to itself, argparse imports `shutil` for the width, even when it prints nothing.
        try:
            width = min(os.get_terminal_size().columns, 100)
        except OSError:
            width = 100
        super().__init__(prog, max_help_position=32, width=max(width, 40) - 2)


def console() -> NoReturn:
    """Run the command as a process."""
    # Commands build many lasting objects and few cycles, so looking for those can wait.
    gc.set_threshold(100_000)
    status = main()
    if _thread._count():
        # A worker may be deep in Rust or waiting for input, and Python cannot stop around it.
        os._exit(status)
    raise SystemExit(status)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except PykitError as error:
        notify(str(error))
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except UnicodeEncodeError:
        notify("an argument is not valid UTF-8; check the encoding of your terminal")
        return 1
    except MemoryError:
        notify("out of memory; try a smaller input")
        return 1
    except OSError as error:
        # Python would try the same write again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return 0
        notify(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        return 1
    return status


def _run(argv: list[str]) -> int:
    if sys.stdout is None:
        raise InputError("standard output is closed")
    if not argv or argv[0] not in COMMANDS:
        overview = _overview()
        _require_choice_first(overview, argv)
        overview.parse_args(argv)
        overview.print_help()
        return 0
    name = argv[0]
    module = __import__(f"pykit.cli.{name}", fromlist=["run"])
    parser = _Parser(prog=f"pykit {name}", description=module.__doc__, formatter_class=_Formatter)
    module.configure(parser)
    arguments = _parse(parser, argv[1:])
    arguments.on_failure = []
    try:
        status: int | None = module.run(arguments)
    except BaseException:
        _clean_up(arguments.on_failure)
        raise
    return status or 0


def _clean_up(steps: list[Callable[[], object]]) -> None:
    from contextlib import suppress

    for step in steps:
        # The first failure is the one to report.
        with suppress(PykitError, OSError):
            step()


def _require_choice_first(parser: argparse.ArgumentParser, argv: list[str]) -> None:
    """Refuse a mistyped command or action, or an option before it, more plainly than argparse."""
    for action in parser._actions:
        if not isinstance(action, argparse._SubParsersAction) or not argv:
            continue
        first, names = argv[0], list(action.choices)
        if first in names or any(flag.startswith(first) for flag in parser._option_string_actions):
            continue
        from difflib import get_close_matches

        noun = str(action.metavar).lower()
        if first.startswith("-"):
            name = next((word for word in argv if word in names), action.metavar)
            parser.error(f"options go after the {noun}, as in `{parser.prog} {name} {first} …`")
        meant = get_close_matches(first, names, 1, cutoff=0.7)
        remedy = f"the nearest is {meant[0]!r}" if meant else f"choose from {', '.join(names)}"
        parser.error(f"there is no {noun} {first!r}; {remedy}")


def _parse(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    _require_choice_first(parser, argv)
    argv = list(_with_values_attached(parser, argv))
    arguments, extra = parser.parse_known_args(argv)
    # Only a second pass accepts files on both sides of an option, and it cannot do subcommands.
    if extra and getattr(arguments, "action", None) is None:
        return parser.parse_intermixed_args(argv)
    return parser.parse_args(argv) if extra else arguments


def _with_values_attached(parser: argparse.ArgumentParser, argv: list[str]) -> Iterator[str]:
    """Let a value start with - or =, as getopt does, and as MeCab's formats often do."""
    actions = parser._option_string_actions
    long_names = {flag: it.option_strings[-1] for flag, it in actions.items() if it.nargs is None}
    remaining = iter(argv)
    for word in remaining:
        if word == "--":
            yield from (word, *remaining)
        elif word in long_names and (value := next(remaining, None)) is not None:
            yield f"{long_names[word]}={value}"
        elif word[:2] in long_names and word[2:]:
            yield f"{long_names[word[:2]]}={word[2:]}"
        else:
            yield word


def _overview() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pykit",
        description="The morphological analyser you can correct, for Japanese and Chinese.",
        epilog=_EXAMPLES,
        formatter_class=_Formatter,
    )
    parser.add_argument("-v", "--version", action="version", version=f"pykit {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
