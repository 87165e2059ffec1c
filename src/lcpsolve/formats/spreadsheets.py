"""CSV that a spreadsheet opens unharmed: numbers stay numbers, and names stay text."""

import csv
import io
import numbers
import re
from collections.abc import Iterable

from lcpsolve.formats.tables.guard import guarded
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.model.numbers import number_text, parse_number

_NUMBER = re.compile(r"-?\d+(?:/[1-9]\d*|(?:\.\d+)?(?:[eE][-+]?\d+)?)", re.ASCII)
# A spreadsheet keeps this many digits of a number.
_SPREADSHEET_DIGITS = 15


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which numbers stay numbers and all else stays text; `None` is an empty cell."""
    return csv_lines(map(_cell, row) for row in rows)


def csv_lines(rows: Iterable[Iterable[str]]) -> str:
    """CSV of cells that are safe already."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, numbers.Rational | float) and not isinstance(value, bool):
        return number_cell(number_text(value))
    text = "" if value is None else str(value)
    return number_cell(text) if not text or _NUMBER.fullmatch(text) else guarded(text)


def number_cell(text: str) -> str:
    """A written number, respelled if a spreadsheet would take it for a date.

    1/2 becomes 0.5. A fraction with no short decimal gets a leading blank, which keeps it text
    there and which number parsers skip.
    """
    if "/" not in text:
        return text
    if len(text) < 3 * _SPREADSHEET_DIGITS:
        value = parse_number(text)
        for places in range(_SPREADSHEET_DIGITS + 1):
            digits = value * 10**places
            if digits.denominator == 1 and abs(digits) < 10**_SPREADSHEET_DIGITS:
                return decimal_text(value, places)
    return f" {text}"
