"""How a long job tells its caller how far it has come."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int, int | None], None]
"""Called often with the stage, the work done and, if known, the total. Raise in it to cancel."""


def no_progress(stage: str, done: int, total: int | None) -> None:
    """Ignore a job's progress."""
