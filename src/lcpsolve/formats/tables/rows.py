"""A row of cells, from text or from a sheet."""

from typing import NamedTuple


class Row(NamedTuple):
    """Cells are trimmed, and empty ones at the end dropped.

    `ruled` marks a header with a rule under it. A `#` line has a `comment` and no cells.
    """

    line: int
    cells: list[str]
    ruled: bool = False
    comment: str = ""


def trimmed(line: int, cells: list[str]) -> Row:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)
