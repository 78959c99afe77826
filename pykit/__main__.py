"""`python -m pykit`."""

from pykit.cli import console

console()
