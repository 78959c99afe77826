"""The terminal UI. It shows a `pykit.review.Review`, and has no logic of its own."""

from pykit.tui.app import ReviewApp

__all__ = ["ReviewApp"]
