"""A block of cells with the names in its margins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from lcpsolve.formats.tables.sources.rows import Remark
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, IntArray

Levels: TypeAlias = tuple[list[str], ...]
"""The names along one margin: none, one list, or several with the innermost last."""

_LINE = 2**32
"""An origin is its line times this, plus its column."""
_SAMPLE = 8
"""The rows and columns of `inner_sample`: enough to show how the payoffs are written."""


@dataclass(frozen=True)
class Grid:
    """`cells` are text, or else the numbers of a DataFrame. `origins` say where each one stood.

    `corner` has a cell above each level of `rows`. `titles` are the lines of text above the block.
    `ruled` says that a rule runs under the first row, and `wide_gaps` that gaps group the columns.
    """

    cells: Array
    origins: IntArray
    rows: Levels = ()
    columns: Levels = ()
    corner: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()
    caption: str = ""
    sheet: str = ""
    ruled: bool = False
    wide_gaps: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.cells.shape[0], self.cells.shape[1]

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
        """Evidence about columns is evidence about rows, once the grid is turned."""
        turned = replace(self, cells=self.cells.T, origins=self.origins.T, corner=())
        return replace(turned, rows=self.columns, columns=self.rows, ruled=False, wide_gaps=False)

    def row(self, index: int) -> list[str]:
        return list(map(str, self.cells[index].tolist()))

    def column(self, index: int) -> list[str]:
        return list(map(str, self.cells[:, index].tolist()))

    @property
    def inner_corner(self) -> Array:
        """The top left of the cells outside the first row and the first column."""
        return self.cells[1 : 1 + _SAMPLE, 1 : 1 + _SAMPLE]

    def inner_sample(self) -> list[str]:
        return list(map(str, self.inner_corner.ravel().tolist()))

    def part(self, rows: Sequence[int] | None, columns: Sequence[int] | None) -> Self:
        """The given rows and columns; `None` is all of them."""
        grid = self
        if rows is not None:
            names = tuple([level[i] for i in rows] for level in self.rows)
            kept = np.array(rows, dtype=int)
            grid = replace(grid, cells=grid.cells[kept], origins=grid.origins[kept], rows=names)
        if columns is not None:
            turned = grid.transposed.part(columns, None)
            grid = replace(
                grid, cells=turned.cells.T, origins=turned.origins.T, columns=turned.rows
            )
        return grid

    def line(self, row: int = 0) -> int:
        return int(self.origins[row, 0]) // _LINE

    def error(self, row: int, column: int, cause: str) -> InputError:
        line, place = divmod(int(self.origins[row, column]), _LINE)
        return located(cause, line, self.sheet, place)


@dataclass(frozen=True)
class Page:
    """The grids of one file. `unit` is a word that was taken off every payoff."""

    grids: tuple[Grid, ...]
    source: str
    separator: str = ""
    remarks: tuple[Remark, ...] = ()
    unit: str = ""
    exact: bool | None = True


def origins(lines: Sequence[int], columns: range) -> IntArray:
    """The place in the file of each cell of a block, for messages."""
    return np.add.outer(np.array(lines, dtype=np.int64) * _LINE, np.array(columns, dtype=np.int64))


def located(cause: str, line: int, sheet: str, column: int | None = None) -> InputError:
    """An error that names the sheet and the column, where they are known."""
    place = [f"sheet '{sheet}'"] if sheet else []
    place += [] if column is None else [f"column {column + 1}"]
    return InputError(f"{', '.join(place)}: {cause}" if place else cause, line=line)
