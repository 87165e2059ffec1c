"""Turns many written numbers into exact values quickly, and exact values back into text.

`parse_number` defines what a number is. The shortcuts here take the common spellings, and hand
it every other one, so they accept nothing that it would refuse.
"""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from lcpsolve.formats.limits import LARGE_EXPONENT, MAX_LARGE_EXPONENTS
from lcpsolve.formats.messages import quoted
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import MAX_DIGITS, Array, Number, number_text, parse_number, rational

Exact: TypeAlias = int | Fraction
Complaint: TypeAlias = Callable[[int, str], InputError]
"""Makes the error for the word with this index, so that a place is worked out only on failure."""

# Small enough for a batch's table of distinct words to stay in the processor's cache.
_BATCH = 16_384
_SHORT = 64
_POWERS_OF_TEN = [10**places for places in range(_SHORT)]


class Numerals:
    """Reads the numbers of one file, whose decimal mark is `mark` (by default the point)."""

    def __init__(self, mark: str | None = None, max_digits: int = MAX_DIGITS) -> None:
        self._comma = mark == ","
        self._max_digits = max_digits
        self._large_exponents = 0

    def one(self, word: str) -> Exact:
        if "," in word and re.fullmatch(r"\W?\d*,\d+([eE]\W?\d+)?", word):
            if not self._comma:
                raise InputError(
                    f"{quoted(word)} is not a number; if that is a decimal comma, "
                    "use --decimal comma"
                )
            word = word.replace(",", ".")
        value = parse_number(word, self._max_digits)
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        self._large_exponents += bits * 0.301 > len(word) + LARGE_EXPONENT
        if self._large_exponents > MAX_LARGE_EXPONENTS:
            raise InputError(
                f"the file is past the limit of {MAX_LARGE_EXPONENTS:,} numbers with an exponent "
                f"beyond ±{LARGE_EXPONENT}; rescale the problem"
            )
        return value

    def array(self, words: Sequence[str], complaint: Complaint) -> Array:
        """An int64 vector if the words are integers that fit, else one of `int` and `Fraction`."""
        parts = [np.zeros(0, dtype=np.int64)]
        for start in range(0, len(words), _BATCH):
            batch = words[start : start + _BATCH]
            try:
                parts.append(self._batch(batch))
            except _Refused as refused:
                word, cause = refused.args
                raise complaint(start + batch.index(word), cause) from None
        return np.concatenate(parts)

    def _batch(self, words: Sequence[str]) -> Array:
        letters = "".join(words)
        # Python's int() also takes 1_000, digits of other scripts, and any length.
        simple = letters.isascii() and "_" not in letters and max(map(len, words)) < _SHORT
        if simple and "." not in letters and "/" not in letters:
            try:
                return np.fromiter(map(int, words), np.int64, len(words))
            except (ValueError, OverflowError):
                pass
        values: dict[str, Exact | None] = dict.fromkeys(words)
        for word in values:
            value = _common(word) if simple else None
            try:
                values[word] = self.one(word) if value is None else value
            except InputError as error:
                raise _Refused(word, error.cause) from None
        return narrowed(np.fromiter(map(values.__getitem__, words), object, len(words)))


class _Refused(Exception):
    """A word, and why it is no number."""


def _common(word: str) -> Exact | None:
    """The value of `-12.5`, `3/4` or `7`; `None` for any other spelling."""
    try:
        whole, _, decimals = word.partition(".")
        if decimals.isdigit():
            digits, scale = int(whole + decimals), _POWERS_OF_TEN[len(decimals)]
            return Fraction(digits, scale) if digits % scale else digits // scale
        top, slash, bottom = word.partition("/")
        return Fraction(int(top), int(bottom)) if slash else int(word)
    except (ValueError, ZeroDivisionError):
        return None


def narrowed(values: Array) -> Array:
    """Exact values as int64, if all are integers that fit."""
    if all(value.denominator == 1 and abs(value) < 2**63 for value in values):
        return values.astype(np.int64)
    return values


def whole_number(word: str) -> int | None:
    """The value of a size or an index; `None` if the word is not one."""
    digits = word.removeprefix("+")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < _SHORT else None


def exact_text(number: Number) -> str:
    """An integer or `p/q`, the spelling that no other program rounds."""
    text = number_text(rational(number))
    if len(text) > MAX_DIGITS and max(map(len, text.lstrip("-").split("/"))) > MAX_DIGITS:
        raise InputError(
            f"a number is past the limit of {MAX_DIGITS:,} digits and could not be read back; "
            "rescale the problem"
        )
    return text


def exact_texts(vector: Array) -> list[str]:
    return list(map(str if vector.dtype.kind == "i" else exact_text, vector.tolist()))


def matrix_text(matrix: Array) -> str:
    return "".join(" ".join(exact_texts(row)) + "\n" for row in matrix)


def decimal_text(number: Number, places: int) -> str:
    """The number rounded exactly, with ties to the even digit as C's printf has them."""
    exact = rational(number)
    scaled = round(Fraction(int(exact.p) * 10**places, int(exact.q)))
    digits = number_text(abs(scaled)).rjust(places + 1, "0")
    return "-" * (scaled < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)
