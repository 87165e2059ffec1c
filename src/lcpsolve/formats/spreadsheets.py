"""CSV that a spreadsheet opens unharmed: numbers stay numbers, and names stay text."""

import numbers
import re
from collections.abc import Iterable

from lcpsolve.formats.tables.escaping import escaped, number_cell
from lcpsolve.formats.tables.writer import csv_lines
from lcpsolve.model.numbers import number_text

_NUMBER = re.compile(r"-?\d+(?:/[1-9]\d*|(?:\.\d+)?(?:[eE][-+]?\d+)?)", re.ASCII)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which numbers stay numbers and all else stays text; `None` is an empty cell."""
    return csv_lines(map(_cell, row) for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, numbers.Rational | float) and not isinstance(value, bool):
        return number_cell(number_text(value))
    text = "" if value is None else str(value)
    return number_cell(text) if not text or _NUMBER.fullmatch(text) else escaped(text)
