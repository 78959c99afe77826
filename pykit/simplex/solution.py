"""What solving a linear program gives."""

from dataclasses import dataclass
from enum import Enum

from pykit.errors import PykitError
from pykit.simplex.sparse import Floats


class Status(Enum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"


@dataclass(frozen=True, eq=False)
class Solution:
    """The result of one solve. Later changes to the program do not affect it."""

    status: Status
    values: Floats
    """The value of each variable. Unless optimal, only the point where the search stopped."""
    objective: float
    """The least cost: `inf` when infeasible and `-inf` when unbounded."""
    duals: Floats
    """For each row, how fast the objective grows with its bound; zero when unbounded.

    When infeasible, the multipliers of a Farkas certificate. Either way a positive entry refers
    to the row's lower bound, and a negative one to its upper bound.
    """
    pivots: int
    """The number of simplex steps that this solve took."""
    conflict: tuple[int, ...] = ()
    """When infeasible, rows that cannot hold together within the variables' bounds."""


class NumericalError(PykitError, ArithmeticError):
    """Rounding errors keep the simplex from settling on an answer."""
