"""A square matrix as all Siconos files store it: dense by columns, or in sparse blocks."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.words import Words
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import Matrix, SparseMatrix

MATRIX_HEADER = 5
"""Words at most: `storage n n`, and dense storage repeats `n n`."""
_DENSE, _BLOCKS = 0, 1


def opens_matrix(header: Sequence[str], n: int) -> bool:
    match header:
        case ["0", *sizes]:
            return sizes[:4] == [str(n)] * 4
        case ["1" | "2", *sizes]:
            return sizes[:2] == [str(n)] * 2
    return False


def matrix_end(words: Words, start: int, n: int) -> int:
    """The index of the first word after the matrix whose header is at `start`."""
    if words.sizes(start, 1, "storages") == [_DENSE]:
        return start + MATRIX_HEADER + n * n
    return read_matrix(words, start, n)[1]


def read_matrix(words: Words, start: int, n: int) -> tuple[Matrix, int]:
    """The matrix, and the index of the first word after it."""
    (storage,) = words.sizes(start, 1, "storages")
    check_shape(n, n, dense=storage == _DENSE, line=words.line_of(start))
    if storage == _BLOCKS:
        return _BlockReader(words, start + 3, n).matrix()
    if storage != _DENSE:
        cause = "Siconos storage 2 cannot be read; save M dense or in sparse blocks"
        raise words.error(start, cause)
    columns = words.numbers(start + MATRIX_HEADER, n * n, "entries of M").reshape(n, n)
    return np.ascontiguousarray(columns.T), start + MATRIX_HEADER + n * n


def storage_of(matrix: Matrix) -> str:
    return "sparse blocks" if isinstance(matrix, SparseMatrix) else "dense, M by columns"


class _BlockReader:
    """Blocks are stored by compressed rows, and each block's entries by columns."""

    def __init__(self, words: Words, start: int, n: int) -> None:
        self._words = words
        self._n = n
        self._next = start

    def matrix(self) -> tuple[SparseMatrix, int]:
        count, block_rows, block_columns = self._sizes(3, "block counts")
        row_edges = self._edges(block_rows, "block row ends")
        column_edges = self._edges(block_columns, "block column ends")
        parts = [[np.zeros(0, dtype=np.int64)] * 3]
        for number, (i, j) in enumerate(self._positions(count, block_rows, block_columns)):
            self._require(self._sizes(1, "block numbers") == [number], f"expected block {number}")
            parts.append(self._block(*row_edges[i : i + 2], *column_edges[j : j + 2]))
        rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
        return SparseMatrix((self._n, self._n), rows, columns, values), self._next

    def _edges(self, count: int, what: str) -> list[int]:
        edges = [0, *self._sizes(count, what)]
        rising = all(low < high for low, high in pairwise(edges))
        self._require(rising and edges[-1] == self._n, f"the {what} must rise to {self._n}")
        return edges

    def _positions(self, count: int, block_rows: int, block_columns: int) -> list[tuple[int, int]]:
        pointer_count, column_count = self._sizes(2, "list lengths")
        pointers = self._sizes(pointer_count, "row pointers")
        self._require(
            0 < pointer_count <= block_rows + 1
            and pointers == sorted(pointers)
            and (pointers[0], pointers[-1], column_count) == (0, count, count),
            f"the row pointers must rise from 0 to the number of blocks, {count}",
        )
        columns = self._sizes(count, "block columns")
        positions = [
            (i, j) for i, (low, high) in enumerate(pairwise(pointers)) for j in columns[low:high]
        ]
        self._require(
            len(set(positions)) == count and all(j < block_columns for j in columns),
            "a block is listed twice or lies outside M",
        )
        return positions

    def _block(self, top: int, bottom: int, left: int, right: int) -> list[Array]:
        height = bottom - top
        values = self._words.numbers(self._next, height * (right - left), "entries of a block")
        self._next += len(values)
        stored = np.flatnonzero(values)
        return [top + stored % height, left + stored // height, values[stored]]

    def _sizes(self, count: int, what: str) -> list[int]:
        sizes = self._words.sizes(self._next, count, what)
        self._next += count
        return sizes

    def _require(self, condition: bool, cause: str) -> None:
        if not condition:
            raise self._words.error(self._next - 1, f"{cause}; check the Siconos block layout")
