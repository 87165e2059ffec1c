"""Checks for a solution of an LCP, and for a certificate that it has no feasible point."""

import numpy as np

from lcpsolve.model.matrices import product
from lcpsolve.model.numbers import (
    EPSILON,
    Array,
    Number,
    floats,
    is_exact,
    is_finite,
    numbers_like,
)
from lcpsolve.model.problems import LCP
from lcpsolve.verify.linear import (
    TOLERANCE,
    nearest_to_zero,
    negligible,
    proves_infeasible,
    term_sizes,
    within_bounds,
)

# With z huge, any w looks like rounding. So w must also be small beside q: by TOLERANCE, or,
# where one rounding of its terms is more than that, by this much at the least.
_COARSEST = 1e-6
_ROUNDING = 32 * EPSILON


def slack(lcp: LCP, z: Array) -> Array:
    """w = Mz + q."""
    return np.asarray(product(lcp.M, z) + numbers_like(lcp.q, is_exact(z)))


def violations(lcp: LCP, z: Array, w: Array) -> Array:
    """|wᵢ| where it has a sign that the place of zᵢ does not allow, and zero elsewhere."""
    allowed = ((w > 0) & _at(z, lcp.lower)) | ((w < 0) & _at(z, lcp.upper))
    return np.where(allowed, w * 0, abs(w))


def is_solution(lcp: LCP, z: Array, w: Array) -> bool:
    """For `w = slack(lcp, z)`."""
    wrong = violations(lcp, z, w)
    if not (within_bounds(z, lcp.lower, lcp.upper) and negligible(wrong, lcp.M, z, lcp.q)):
        return False
    if is_exact(z):
        return True
    # Bounds that keep z from zero are data like q. One that z merely sits at excuses only rounding.
    scale = _largest_slack(lcp, nearest_to_zero(lcp.lower, lcp.upper))
    if wrong.max() <= TOLERANCE * scale:
        return True
    held = _largest_slack(lcp, np.where(_at(z, lcp.lower) | _at(z, lcp.upper), z, 0))
    return bool(_is_rounding(wrong, term_sizes(lcp.M, z, lcp.q), scale, max(scale, held)).all())


def are_solutions(M: Array, q: Array, z: Array, w: Array) -> Array:
    """The float check on a stack of plain LCPs; a problem that passes it passes `is_solution`."""
    wrong = np.where((w > 0) & (z == 0), 0, abs(w))
    sizes = np.einsum("kij,kj->ki", abs(M), z) + abs(q)
    scale = abs(q).max(axis=1, keepdims=True)
    small = _is_rounding(wrong, sizes, scale, scale)
    return np.asarray(((z >= 0) & (wrong <= TOLERANCE * sizes) & small).all(axis=1))


def residual(lcp: LCP, z: Array, w: Array) -> float:
    """The largest |min(zᵢ, wᵢ)|, and under bounds the distance from z to the box point z - w."""
    return float(abs(np.maximum(np.minimum(w, z - floats(lcp.lower)), z - floats(lcp.upper))).max())


def is_infeasibility_certificate(lcp: LCP, y: Array) -> bool:
    """Every solution would have y · w ≥ 0, yet y · w < 0 for every z within the bounds."""
    signs_hold = (y[is_finite(lcp.lower)] >= 0).all() and (y[is_finite(lcp.upper)] <= 0).all()
    return bool(signs_hold) and proves_infeasible(-lcp.M, lcp.q, y, lcp.lower, lcp.upper)


def _largest_slack(lcp: LCP, z: Array) -> Number:
    return abs(slack(lcp, z) if z.any() else floats(lcp.q)).max()


def _is_rounding(wrong: Array, sizes: Array, scale: Number, widest: Number) -> Array:
    return np.asarray(wrong <= np.clip(_ROUNDING * sizes, TOLERANCE * scale, _COARSEST * widest))


def _at(z: Array, bound: Array) -> Array:
    return np.asarray(z == numbers_like(bound, is_exact(z)))
