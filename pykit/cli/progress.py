"""A progress bar for long jobs: drawn on a terminal, and absent in a pipe."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from pykit.progress import Progress, no_progress


@contextmanager
def progress_bar(after_seconds: float = 0) -> Iterator[Progress]:
    """Yield a callback that shows a job's progress on standard error, once it has run so long."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield no_progress
        return
    with ExitStack() as stack:
        due = time.monotonic() + after_seconds
        shown = None if after_seconds else stack.enter_context(_bar())

        def show(stage: str, done: int, total: int | None) -> None:
            nonlocal shown
            if time.monotonic() >= due:
                shown = shown or stack.enter_context(_bar())
                shown(stage, done, total)

        yield show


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
