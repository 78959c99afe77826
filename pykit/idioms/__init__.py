"""Idioms: word sequences that recur, found by the work that they save and preferred in analysis."""

from pykit.idioms.extraction import (
    FOR_ANALYSIS,
    Comparison,
    Ranked,
    Settings,
    compare,
    extract,
    extract_for,
    tagged,
)
from pykit.idioms.model import Idiom, IdiomWord

__all__ = [
    "FOR_ANALYSIS",
    "Comparison",
    "Idiom",
    "IdiomWord",
    "Ranked",
    "Settings",
    "compare",
    "extract",
    "extract_for",
    "tagged",
]
