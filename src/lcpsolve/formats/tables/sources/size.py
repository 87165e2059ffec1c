"""Refuses a table past a limit from its lines, before its cells are made."""

import re
from collections.abc import Callable
from itertools import groupby

from lcpsolve.formats.tables.cells import is_text
from lcpsolve.formats.text.limits import MAX_DIMENSION, check_shape
from lcpsolve.model.errors import InputError

# Two blocks, each with a blank line after every row, and room for titles and notes.
_LINES_PER_ROW = 5
_NO_DIGIT = re.compile(r"\n[^0-9\n]*+(?=\n|\Z)")
_LONGEST_SAMPLE = 8 * MAX_DIMENSION


def check_lines(content: str) -> None:
    most = _LINES_PER_ROW * MAX_DIMENSION
    if len(content) > most and (lines := content.count("\n")) > most:
        raise InputError(
            f"with {lines:,} lines, the table is past the limit of {MAX_DIMENSION:,} rows; "
            "pass a problem this large to the Python functions as arrays"
        )


def check_blocks(content: str, cells_of: Callable[[str], list[str]]) -> None:
    """Each stretch of lines with digits is taken to be as wide as the line in its middle."""
    if len(content) < 2 * MAX_DIMENSION:
        return
    start = 0
    for end in [*(gap.start() for gap in _NO_DIGIT.finditer(content)), len(content)]:
        if end - start > 2 * MAX_DIMENSION:
            first = content.rfind("\n", 0, (start + end) // 2) + 1
            cells = cells_of(content[first : first + _LONGEST_SAMPLE].partition("\n")[0])
            # Blocks side by side have an empty cell between them.
            width = max((len(list(run)) for full, run in groupby(cells, bool) if full), default=0)
            width -= sum(map(is_text, cells[:2]))
            height = content.count("\n", start, end) + (start == 0 and content[0] != "\n")
            height -= start > 0
            # One row and one column may yet turn out to be names.
            try:
                check_shape(height - 1, width - 1)
            except InputError:
                check_shape(height, width)
        start = end
