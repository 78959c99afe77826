"""pykit: the morphological analyser you can correct."""

from pykit._core import VERSION as __version__
from pykit._core import Token
from pykit.analyzer import Analyzer
from pykit.errors import DatabaseError, DictionaryError, InputError, PykitError

# Importing `typing` would add a tenth to the start-up time of `pykit segment`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from pykit.correction import Corrector
    from pykit.lattice import Analysis, Lattice, Pin
    from pykit.wordlist import Word

__all__ = [
    "Analysis",
    "Analyzer",
    "Corrector",
    "DatabaseError",
    "DictionaryError",
    "InputError",
    "Lattice",
    "Pin",
    "PykitError",
    "Token",
    "Word",
    "__version__",
]

_IMPORTED_ON_USE = {
    "Analysis": "pykit.lattice",
    "Corrector": "pykit.correction",
    "Lattice": "pykit.lattice",
    "Pin": "pykit.lattice",
    "Word": "pykit.wordlist",
}


def __getattr__(name: str) -> object:
    if name not in _IMPORTED_ON_USE:
        raise AttributeError(f"module 'pykit' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(_IMPORTED_ON_USE[name]), name)
