"""Turns many written numbers into exact values quickly, and exact values back into text.

`parse_number` defines what a number is. The shortcuts here take the common spellings, and hand
it every other one, so they accept nothing that it would refuse.
"""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from lcpsolve.formats.text.bulk import short_rationals
from lcpsolve.formats.text.limits import LARGE_EXPONENT, MAX_LARGE_EXPONENTS, MAX_RESULT_DIGITS
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import (
    MAX_DIGITS,
    Array,
    Number,
    number_text,
    parse_number,
    rational,
    reduced_fraction,
)
from lcpsolve.model.quotients import Quotients

Exact: TypeAlias = int | Fraction
ErrorAt: TypeAlias = Callable[[int, str], InputError]
"""Makes the error for the word with this index, so that a place is worked out only on failure."""

# Small enough for a batch to stay in the processor's cache.
_BATCH = 16_384
# Fewer words are read faster one by one.
_FEW = 32
# No size has so many digits, and `int` refuses very long numbers.
_SHORT = 64
_DIGITS_PER_BIT = 0.301
# Rejects a long run of digits with a stray letter in linear time.
_LONG = 500
_LONG_DECIMAL = re.compile(r"\s*[^\w\s.]?(?=\.?\d)\d*(?:\.\d*)?(?:[eEdD]\W?\d+)?\s*", re.ASCII)
_INFINITE = re.compile(r"(?i)[-+−]?inf(inity)?")
_MODEST_DECIMAL = re.compile(r"[-+]?\d{1,40}(?:\.\d{0,40})?(?:[eE][-+]?0?\d\d?)?", re.ASCII)


class Numerals:
    """Reads the numbers of one file, whose decimal mark is `mark` (by default the point)."""

    def __init__(self, mark: str | None = None, max_digits: int = MAX_DIGITS) -> None:
        self._comma = mark == ","
        self._max_digits = max_digits
        self._large_exponents = 0

    def one(self, word: str) -> Exact:
        if _MODEST_DECIMAL.fullmatch(word):
            top, bottom = Decimal(word).as_integer_ratio()
            return top if bottom == 1 else reduced_fraction(top, bottom)
        if "," in word and re.fullmatch(r"\W?\d*,\d+([eE]\W?\d+)?", word):
            if not self._comma:
                raise InputError(
                    f"{quoted(word)} is not a number; if that is a decimal comma, "
                    "use --decimal comma"
                )
            word = word.replace(",", ".")
        if len(word) > _LONG and not all(map(_LONG_DECIMAL.fullmatch, word.split("/", 1))):
            raise InputError(f"{quoted(word)} is not a number; is a separator missing?")
        value = parse_number(word, self._max_digits)
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        self._large_exponents += bits * _DIGITS_PER_BIT > len(word) + LARGE_EXPONENT
        if self._large_exponents > MAX_LARGE_EXPONENTS:
            raise InputError(
                f"the file is past the limit of {MAX_LARGE_EXPONENTS:,} numbers with an exponent "
                f"beyond ±{LARGE_EXPONENT}; rescale the problem"
            )
        return value

    def array(self, words: Sequence[str], error_at: ErrorAt) -> Array:
        """An int64 vector if the words are integers that fit, else one of `int` and `Fraction`."""
        if len(words) < _FEW:
            return self._one_by_one(words, range(len(words)), error_at)
        return self.quotients(words, error_at).exact()

    def bounds(self, words: Sequence[str], error_at: ErrorAt) -> Array:
        """Numbers and infinities. These stay as they were spelled: the problem checks the sign."""
        infinite = {k: word for k, word in enumerate(words) if _INFINITE.fullmatch(word)}
        finite = ["0" if k in infinite else word for k, word in enumerate(words)]
        bounds = self.array(finite, error_at).astype(object)
        bounds[list(infinite)] = [word.replace("−", "-") for word in infinite.values()]
        return bounds

    def quotients(self, words: Sequence[str], error_at: ErrorAt) -> Quotients:
        """The same numbers, of which there must be some, before any is made a fraction."""
        batches = (short_rationals(words[k : k + _BATCH]) for k in range(0, len(words), _BATCH))
        tops, bottoms = map(np.concatenate, zip(*batches, strict=True))
        others = np.flatnonzero(bottoms == 0)
        tops[others] = np.arange(len(others))
        return Quotients(tops, bottoms, self._one_by_one(words, others.tolist(), error_at))

    def _one_by_one(self, words: Sequence[str], indices: Sequence[int], error_at: ErrorAt) -> Array:
        known: dict[str, Exact] = {}
        for index in indices:
            if words[index] not in known:
                try:
                    known[words[index]] = self.one(words[index])
                except InputError as error:
                    raise error_at(index, error.cause) from None
        fit = all(v.denominator == 1 and v.numerator.bit_length() < 64 for v in known.values())
        values = (known[words[index]] for index in indices)
        return np.fromiter(values, np.int64 if fit else object, len(indices))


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
    if places > MAX_RESULT_DIGITS:
        raise InputError(f"--decimals is past the limit of {MAX_RESULT_DIGITS:,} places")
    exact = rational(number)
    scaled = round(Fraction(int(exact.p) * 10**places, int(exact.q)))
    digits = number_text(abs(scaled)).rjust(places + 1, "0")
    return "-" * (scaled < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)
