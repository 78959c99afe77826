"""Training models on tagged corpora."""

from pykit.training.trainer import EPOCHS, LOSSES, PRESETS, Epoch, train
from pykit.training.unknown import UnknownWords, unknown_word_recall

__all__ = [
    "EPOCHS",
    "LOSSES",
    "PRESETS",
    "Epoch",
    "UnknownWords",
    "train",
    "unknown_word_recall",
]
