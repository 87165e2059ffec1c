"""Matrices with their names and captions, before they are known to be A, B, M or q."""

from dataclasses import dataclass

from lcpsolve.model.labels import folded
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import Matrix


@dataclass(frozen=True)
class Block:
    """If every cell is a pair, `values` holds the first numbers and `second_payoffs` the second.

    `caption` is the text above the block. `headed_q` says that `q` stands above its last column.
    `corner` stands where the margins meet, and may name the players, as in `Ann\\Bo`.
    """

    values: Matrix
    second_payoffs: Array | None = None
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    caption: str = ""
    headed_q: bool = False
    line: int | None = None
    corner: str = ""

    @property
    def heads(self) -> list[str]:
        """The columns' names, in lower case."""
        return list(map(folded, self.columns or ()))

    @property
    def size(self) -> str:
        return f"{self.values.shape[0]} × {self.values.shape[1]}"


@dataclass(frozen=True)
class Blocks:
    """The blocks of one file. `source` says how it was read, and `exact` how to solve it."""

    blocks: tuple[Block, ...]
    source: str
    title: str = ""
    exact: bool | None = True
