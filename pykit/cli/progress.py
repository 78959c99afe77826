"""A progress bar for long jobs: drawn on a terminal, and absent in a pipe."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pykit.progress import Progress, no_progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Yield a callback that shows a job's progress on standard error."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield no_progress
        return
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
