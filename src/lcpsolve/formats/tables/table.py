"""What the stages hand on: rows of cells, the tables that are cut from them, and their file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from lcpsolve.formats.tables.cells import is_bracketed, is_pair, is_unambiguous_pair
from lcpsolve.formats.text.messages import LayoutError
from lcpsolve.formats.text.questions import Remark
from lcpsolve.model.numbers import IntArray

Levels: TypeAlias = tuple[list[str], ...]
"""The names along one margin: none, one list, or several with the innermost last."""

BLANKS = " "
"""The separator of typed text."""
_LINE = 2**32  # An origin is its line times this, plus its column.
_SAMPLE = 8  # So many rows and columns show how the payoffs are written.


class Row(NamedTuple):
    """Cells are trimmed, and empty ones at the end dropped.

    `ruled` marks a row with a rule under it, and `wide_gaps` a typed row whose gaps group its
    numbers. Text outside the table is an `aside` in a row with no cells. It is either a
    `comment`, which its author has excluded, or prose, whose numbers must be accounted for.
    """

    line: int
    cells: list[str]
    ruled: bool = False
    wide_gaps: bool = False
    aside: str = ""
    comment: bool = False

    def cell(self, index: int) -> str:
        return self.cells[index] if 0 <= index < len(self.cells) else ""

    @property
    def indent(self) -> int:
        return next((index for index, cell in enumerate(self.cells) if cell), 0)

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def trimmed(line: int, cells: list[str]) -> Row:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


@dataclass(frozen=True)
class Table:
    """A rectangle of `cells`, with the names in its margins once those are found.

    The cells are text at first. In the end they are a dense or sparse matrix, with a third axis
    if each holds a pair. `origins` say where each stood. `corner` has a cell above each level of
    `rows`, and `above` has the rows of text over the table.
    """

    cells: Any
    origins: IntArray = field(default_factory=lambda: origins([0], range(1)))
    rows: Levels = ()
    columns: Levels = ()
    corner: tuple[str, ...] = ()
    above: tuple[Row, ...] = ()
    caption: str = ""
    sheet: str = ""
    ruled: bool = False
    wide_gaps: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.cells.shape[0], self.cells.shape[1]

    @property
    def size(self) -> str:
        return "{} × {}".format(*self.shape)

    @property
    def row_names(self) -> list[str]:
        return self.rows[-1] if self.rows else []

    @property
    def column_names(self) -> list[str]:
        return self.columns[-1] if self.columns else []

    @property
    def headed_q(self) -> bool:
        return any(level[-1].lower() == "q" for level in self.columns)

    @property
    def transposed(self) -> Self:
        """Evidence about columns is evidence about rows, once the table is turned."""
        turned = replace(self, cells=self.cells.T, origins=self.origins.T, corner=())
        return replace(turned, rows=self.columns, columns=self.rows, ruled=False, wide_gaps=False)

    def row(self, index: int) -> list[str]:
        return list(map(str, self.cells[index].tolist()))

    def column(self, index: int) -> list[str]:
        return list(map(str, self.cells[:, index].tolist()))

    def written(self, index: int) -> Row:
        return trimmed(self.line(index), self.row(index))

    def inner_sample(self) -> list[str]:
        """Some cells outside the first row and the first column, which may be names."""
        return list(map(str, self.cells[1 : 1 + _SAMPLE, 1 : 1 + _SAMPLE].ravel().tolist()))

    @property
    def holds_pairs(self) -> bool:
        """Whether the cells are plainly pairs, before any question about them is asked."""
        top, left = int(not self.columns and self.shape[0] > 1), int(not self.rows)
        sample = self.cells[top:_SAMPLE, min(left, self.shape[1] - 1) : _SAMPLE]
        cells = [cell for cell in map(str, sample.flat) if cell]
        bracketed = list(filter(is_bracketed, cells))
        return any(map(is_unambiguous_pair, cells)) or (
            2 * len(bracketed) > len(cells) and all(map(is_pair, bracketed))
        )

    def part(self, rows: Sequence[int] | None, columns: Sequence[int] | None = None) -> Self:
        """The given rows and columns; `None` is all of them."""
        table = self
        if rows is not None:
            names = tuple([level[i] for i in rows] for level in self.rows)
            kept = slice(rows.start, rows.stop, rows.step) if isinstance(rows, range) else [*rows]
            table = replace(self, cells=self.cells[kept], origins=self.origins[kept], rows=names)
        if columns is not None:
            cut = table.transposed.part(columns)
            table = replace(table, cells=cut.cells.T, origins=cut.origins.T, columns=cut.rows)
        return table

    def line(self, row: int = 0) -> int:
        return int(self.origins[row, 0]) // _LINE

    def error(self, row: int, column: int, cause: str) -> LayoutError:
        """An error at a cell, or at a place beside the table."""
        inside = min(max(column, 0), self.shape[1] - 1)
        line, place = divmod(int(self.origins[row, inside]) + column - inside, _LINE)
        sheet = f"sheet '{self.sheet}', " if self.sheet else ""
        return LayoutError(f"{sheet}column {place + 1}: {cause}", line=line)


def origins(lines: Sequence[int], columns: range) -> IntArray:
    """The place in the file of each cell of a table."""
    return np.add.outer(np.array(lines, dtype=np.int64) * _LINE, np.array(columns, dtype=np.int64))


@dataclass
class Document:
    """One file: the rows of each of its `sheets`, and the `tables` that are found in them.

    Text has one sheet, with no name, and an array file has only tables. `source` says how the
    file was read, and `exact` how to solve it. `unit` is a word that was taken off every payoff.
    """

    sheets: dict[str, list[Row]]
    source: str
    separator: str = ""
    remarks: list[Remark] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    title: str = ""
    players: Sequence[str] = ("", "")
    unit: str = ""
    exact: bool | None = True
