"""Matrices as a table or an array file holds them, before they are known to be A, B, M or q."""

from dataclasses import dataclass

from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import Matrix


@dataclass(frozen=True)
class Block:
    """If every cell is a pair, `values` holds the first numbers and `partner` the second.

    `caption` is the text above the block. `headed_q` says that `q` stands above its last column.
    `doubt` is the error to give if a row or a column may be no part of the matrix.
    """

    values: Matrix
    partner: Array | None = None
    rows: tuple[str, ...] | None = None
    columns: tuple[str, ...] | None = None
    caption: str = ""
    headed_q: bool = False
    line: int | None = None
    doubt: InputError | None = None

    @property
    def size(self) -> str:
        return f"{self.values.shape[0]} × {self.values.shape[1]}"


@dataclass(frozen=True)
class Blocks:
    """The blocks of one file. `source` says how it was read."""

    blocks: tuple[Block, ...]
    source: str
    title: str = ""
