"""Reviewing a text: all that `pykit tui` does, without the terminal."""

from pykit.review.conflicts import WayOut, ways_out
from pykit.review.document import Document
from pykit.review.draft import Draft
from pykit.review.export import export_corpus
from pykit.review.ordering import by_doubt, by_gold
from pykit.review.session import Review, Solved
from pykit.review.standing import Mark, Standing

__all__ = [
    "Document",
    "Draft",
    "Mark",
    "Review",
    "Solved",
    "Standing",
    "WayOut",
    "by_doubt",
    "by_gold",
    "export_corpus",
    "ways_out",
]
