"""A sparse simplex solver with bounds and warm starts, on NumPy alone.

>>> program = LinearProgram()
>>> x, y = program.add_variable(1.0, upper=3.0), program.add_variable(2.0)
>>> row = program.add_row({x: 1.0, y: 1.0}, lower=5.0)
>>> program.solve().values.tolist()
[3.0, 2.0]

The same calls give the same answer: nothing here goes through BLAS, whose sums depend on its
thread count. Programs are not scaled, so coefficients should lie within a few powers of ten of 1.
Bounds and reduced costs are met to an absolute tolerance of 1e-7.
"""

from pykit.simplex.conflict import minimal_conflict
from pykit.simplex.program import LinearProgram
from pykit.simplex.solution import NumericalError, Solution, Status

__all__ = ["LinearProgram", "NumericalError", "Solution", "Status", "minimal_conflict"]
