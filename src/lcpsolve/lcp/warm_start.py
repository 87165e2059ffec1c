"""The complementary basis that a guess of z points to."""

import numpy as np

from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.matrices import in_floats, product, row_maxima
from lcpsolve.model.numbers import Array, floats
from lcpsolve.model.sparse import converted


def basis_of_guess(form: StandardForm, guess: Array) -> Array:
    """Of each pair zᵢ and wᵢ, the one that is further from zero is basic."""
    parts = form.substitution
    count = len(parts.origins)
    z = np.zeros(form.n)
    z[:count] = np.maximum(parts.signed(floats(guess) - floats(parts.offset)), 0)
    z[parts.boxed] = np.minimum(z[parts.boxed], floats(parts.widths))
    z[count:] = np.maximum(-(product(form.M, z) + floats(form.q))[parts.boxed], 0)
    w = product(form.M, z) + floats(form.q)
    # zᵢ and wᵢ have different units; the size of row i converts the one to the other.
    is_basic = (z > 0) & (z * row_maxima(converted(in_floats(form.M), np.abs)) > w)
    return np.where(is_basic, np.arange(form.n), form.system.slacks())
