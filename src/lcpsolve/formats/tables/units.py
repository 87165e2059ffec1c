"""Finds a unit in letters, as in `3 years` or `CHF 5`, by its being in most cells."""

import re
from collections import Counter

from lcpsolve.formats.tables.cells import WORD_UNIT, is_number, is_text, is_value
from lcpsolve.formats.tables.sources.rows import Row

_WITH_UNIT = re.compile(r"\(?[-+−]?\d[\d.,]*( ?[^\W\d_]+\.?)(?!\w)|([A-Z]{3} )[-+−]?\d")
# Rows and columns that are searched, and the payoffs of the smallest game.
_SAMPLE, _FEWEST_CELLS = 12, 4
# `year` and `years`, or `Jahr` and `Jahre`, are one unit.
_STEM = 3


def remove_word_unit(rows: list[Row]) -> str:
    """Puts `WORD_UNIT` in the word's place in every cell, and gives the word, if there is one."""
    inner = [cell for row in rows[:_SAMPLE] if any(row.cells[1:]) for cell in row.cells[1:_SAMPLE]]
    found = filter(None, map(_WITH_UNIT.match, filter(is_text, inner)))
    words = [each[1] or each[2] for each in found]
    stems = Counter(word.strip()[:_STEM] for word in words)
    if not stems:
        return ""
    ((stem, count),) = stems.most_common(1)
    if count < _FEWEST_CELLS or count <= sum(is_value(cell) and cell != "0" for cell in inner):
        return ""
    unit = next(word for word in words if word.strip().startswith(stem))
    ending = r"[^\W\d_]{0,9}\.?" if len(stem) == _STEM else ""
    pattern = re.compile(rf"(?<=\d) ?{re.escape(stem)}{ending}(?!\w)|\b{re.escape(stem)} (?=\S?\d)")
    for row in rows:
        row.cells[:] = [c if is_number(c) else pattern.sub(WORD_UNIT, c) for c in row.cells]
    return unit
