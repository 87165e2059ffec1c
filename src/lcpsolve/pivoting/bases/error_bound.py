"""How wrong a float solve with a basis can be, for a matrix with no entry above 1."""

from lcpsolve.model.numbers import EPSILON, Number

TRUSTED = 1e-3
"""The bound itself holds only while it is below this share of the solution's size."""


def solve_error(
    k: int, inverse_norm: Number, residual: Number, size: Number, data_error: float
) -> Number:
    """The residual, and the rounding that hides in it, carried through K⁻¹ and then through A.

    `inverse_norm` is the largest absolute row sum of the computed inverse of the k × k kernel; a
    factor 2 allows for the true one. `size` is 1 plus the absolute sum of the structural entries.
    """
    rounding = 2 * ((k + 2) * EPSILON + data_error) * size
    return 2 * k * inverse_norm * (residual + rounding) + rounding
