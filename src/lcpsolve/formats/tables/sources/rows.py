"""Rows of cells: what every source of tables gives."""

from dataclasses import dataclass
from typing import NamedTuple

BLANKS = " "
"""The separator of typed text."""


class Row(NamedTuple):
    """Cells are trimmed, and empty ones at the end dropped.

    `ruled` marks a header with a rule under it. A `#` line has a `comment` and no cells.
    `wide_gaps` marks a typed row whose wide gaps group its numbers.
    """

    line: int
    cells: list[str]
    ruled: bool = False
    comment: str = ""
    wide_gaps: bool = False

    def cell(self, index: int) -> str:
        return self.cells[index] if 0 <= index < len(self.cells) else ""

    @property
    def indent(self) -> int:
        return next(index for index, cell in enumerate(self.cells) if cell)

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


class Remark(NamedTuple):
    """A warning about something left out, which is given only if the table is read."""

    cause: str
    line: int | None = None


@dataclass(frozen=True)
class Table:
    """The rows of each sheet; text has one sheet, with no name.

    Lists nested three deep may hold pairs, or two matrices: `unpaired` is the second reading.
    """

    sheets: dict[str, list[Row]]
    source: str
    separator: str = ""
    remarks: tuple[Remark, ...] = ()
    unpaired: "Table | None" = None


def trimmed(line: int, cells: list[str]) -> Row:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)
