"""The errors that pykit raises for a mistake its user can put right."""


class PykitError(Exception):
    """Base of pykit's errors. The message is one line that names the cause and the remedy."""


class InputError(PykitError, ValueError):
    """A text, file or argument cannot be used as it is."""


class DictionaryError(PykitError):
    """A dictionary is missing, damaged or of a form that pykit cannot read."""


class DatabaseError(PykitError):
    """A constraint database is missing, damaged, busy, or made for something else."""
