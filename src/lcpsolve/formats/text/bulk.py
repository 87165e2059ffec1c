"""The fast path for large files: short numbers parsed by the thousand, as columns of bytes."""

from collections.abc import Sequence

import numpy as np

from lcpsolve.model.numbers import IntArray, Mask

_INT64_DIGITS = 18
_WIDTH = 40
"""Room for a sign, a slash and two numbers that fit int64."""


def short_rationals(words: Sequence[str]) -> tuple[IntArray, IntArray]:
    """Numerators and denominators, in lowest terms, of words like `7`, `-12.5` and `3/4`.

    A word spelled in any other way, or too long for int64, gets the denominator 0.
    """
    # letters[k] holds the k-th byte of every word, and 0 past a word's end.
    letters = _byte_columns(words)
    digits = letters - np.uint8(ord("0"))
    is_digit, is_point, is_slash = digits < 10, letters == ord("."), letters == ord("/")
    known = is_digit | is_point | is_slash | (letters == 0)
    negative = letters[0] == ord("-")
    known[0] |= negative | (letters[0] == ord("+"))
    understood = known.all(axis=0) & ((is_point | is_slash).sum(axis=0) <= 1)

    below_slash = _from_first(is_slash)
    tops, fits = _integers(digits, is_digit & ~below_slash)
    places = (is_digit & _from_first(is_point)).sum(axis=0)
    understood &= fits & (places <= _INT64_DIGITS)
    bottoms = 10 ** np.minimum(places, _INT64_DIGITS).astype(np.int64)
    if below_slash[-1].any():
        divisors, fits = _integers(digits, is_digit & below_slash)
        bottoms = np.where(below_slash[-1], divisors * fits, bottoms)
    bottoms *= understood
    common = np.maximum(np.gcd(tops, bottoms), 1)
    return np.where(negative, -tops, tops) // common, bottoms // common


def _byte_columns(words: Sequence[str]) -> IntArray:
    joined = "".join(words)
    if not joined.isascii() or "\0" in joined:
        words = [word if word.isascii() and "\0" not in word else "?" for word in words]
    cut = np.fromiter(words, f"S{_WIDTH}", len(words))
    lengths = np.strings.str_len(cut)
    cut[lengths == _WIDTH] = b"?"
    return cut.view(np.uint8).reshape(-1, _WIDTH)[:, : max(lengths.max(), 1)].T.copy()


def _from_first(marked: Mask) -> Mask:
    """True from each word's first marked letter on. `logical_or.accumulate` is far slower."""
    seen = marked.copy()
    for k in range(1, len(seen)):
        seen[k] |= seen[k - 1]
    return seen


def _integers(digits: IntArray, chosen: Mask) -> tuple[IntArray, Mask]:
    """Each word's chosen digits as one integer, and whether there are any and they fit."""
    values = np.zeros(digits.shape[1], dtype=np.int64)
    for column, taken in zip(digits * chosen, chosen, strict=True):
        values *= 1 + np.uint8(9) * taken
        values += column
    significant = (chosen & _from_first(chosen & (digits > 0))).sum(axis=0)
    return values, chosen.any(axis=0) & (significant <= _INT64_DIGITS)
