"""A progress bar for long jobs: drawn on a terminal, and absent in a pipe."""

import math
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from pykit.progress import Progress, no_progress

_PATIENCE_SECONDS = 1


class LateBar(ExitStack):
    """A progress callback whose bar appears once the job has been silent for so long."""

    def __init__(self, after_seconds: float) -> None:
        super().__init__()
        self._after_seconds = after_seconds
        self._due = time.monotonic() + after_seconds
        self._shown: Progress | None = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        """Show the progress, if it is time to."""
        if time.monotonic() >= self._due:
            self._shown = self._shown or self.enter_context(_bar())
            self._shown(stage, done, total)

    def make_way(self) -> None:
        """Take the bar off the terminal, if results are about to be printed there."""
        if sys.stdout.isatty():
            self.close()
            self._due, self._shown = time.monotonic() + self._after_seconds, None


@contextmanager
def progress_bar(after_seconds: float = 0) -> Iterator[Progress]:
    """Yield a callback that shows a job's progress on standard error, once it has run so long."""
    if not _is_watched():
        yield no_progress
        return
    with LateBar(after_seconds) if after_seconds else _bar() as progress:
        yield progress


def bar_beside_results() -> LateBar:
    """Return the bar of a job that prints as it goes. A pipe may end in a pager, so it has none."""
    has_room = _is_watched() and (
        sys.stdout.isatty() or stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    )
    return LateBar(_PATIENCE_SECONDS if has_room else math.inf)


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def _bar() -> Iterator[Progress]:
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def show(stage: str, done: int, total: int | None) -> None:
            bar.tasks[task].total = total
            bar.update(task, description=stage, completed=done)

        yield show
