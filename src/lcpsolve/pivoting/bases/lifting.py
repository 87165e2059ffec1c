"""A dense exact solve. FLINT's own cannot be interrupted, so a large one is taken in steps."""

from collections.abc import Callable
from functools import cache

import numpy as np
from flint import fmpq, fmpz, fmpz_mat, nmod_mat

from lcpsolve.model import progress
from lcpsolve.model.matrices import from_flint, to_flint
from lcpsolve.model.numbers import ExactArray, common_denominator
from lcpsolve.pivoting.outcomes import SingularBasis

# FLINT solves so many equations within a moment.
_LARGEST_AT_ONCE = 100
# Each fits a machine word. The second serves if the first divides the determinant.
_PRIMES = 2**61 - 1, 2**62 - 57
# Fractions are first sought after so many digits, and then each time they grow by this factor.
_FIRST_DIGITS, _MORE_DIGITS = 8, 1.4


def dense_solver(matrix: ExactArray) -> Callable[[ExactArray], ExactArray]:
    """For arrays of `fmpq`. A solve raises `SingularBasis`."""
    in_flint = cache(lambda: to_flint(matrix))

    def solve(rhs: ExactArray) -> ExactArray:
        if len(rhs) == 0:
            return rhs
        if len(rhs) > _LARGEST_AT_ONCE and (lifted := _lift(matrix, rhs)) is not None:
            return lifted
        try:
            return from_flint(in_flint().solve(to_flint(rhs[:, None]))).ravel()
        except ZeroDivisionError:
            raise SingularBasis from None

    return solve


def _lift(matrix: ExactArray, rhs: ExactArray) -> ExactArray | None:
    """Dixon's method: the solution's digits in base p, until they spell fractions that solve it."""
    rows, scales = zip(*map(_whole_row, matrix), strict=True)
    whole, denominator = common_denominator(rhs * np.array(scales))
    A, b = fmpz_mat(list(rows)), fmpz_mat(len(rhs), 1, whole.tolist())
    if (prime := next((p for p in _PRIMES if nmod_mat(A, p).det()), None)) is None:
        return None
    inverse, remainder = nmod_mat(A, prime).inv(), b
    known, modulus, count, wanted = b * 0, fmpz(1), 0, _FIRST_DIGITS
    while True:
        progress.checkpoint()
        residues = (inverse * nmod_mat(remainder, prime)).entries()
        digits = fmpz_mat(len(rhs), 1, list(map(int, residues)))
        remainder = (remainder - A * digits) / prime
        known, modulus, count = known + digits * modulus, modulus * prime, count + 1
        if count >= wanted:
            wanted = round(wanted * _MORE_DIGITS)
            tops, bottom = _as_fractions(known.entries(), modulus)
            if tops and A * fmpz_mat(len(rhs), 1, tops) == b * bottom:
                return np.array([_quotient(top, bottom * denominator) for top in tops])


def _whole_row(row: ExactArray) -> tuple[list[fmpz], fmpz]:
    progress.checkpoint()
    whole, scale = to_flint(row[None]).numer_denom()
    return whole.entries(), scale


def _quotient(top: fmpz, bottom: fmpz) -> fmpq:
    progress.checkpoint()
    return fmpq(top, bottom)


def _as_fractions(residues: list[fmpz], modulus: fmpz) -> tuple[list[fmpz], fmpz]:
    """Numerators over one denominator, all below the modulus's square root; or none."""
    bound, bottom = (modulus // 2).isqrt(), fmpz(1)
    for residue in residues:
        progress.checkpoint()
        bottom *= _denominator(residue * bottom % modulus, modulus, bound)
        if bottom > bound:
            return [], bottom
    half = modulus // 2
    return [(residue * bottom + half) % modulus - half for residue in residues], bottom


def _denominator(residue: fmpz, modulus: fmpz, bound: fmpz) -> fmpz:
    """Euclid's algorithm, stopped at the first remainder within the bound."""
    larger, smaller, before, factor = modulus, residue, fmpz(0), fmpz(1)
    while smaller > bound:
        quotient, rest = divmod(larger, smaller)
        larger, smaller, before, factor = smaller, rest, factor, before - quotient * factor
    return abs(factor)
