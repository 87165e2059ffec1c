"""The LCPs of Siconos, dense or in sparse blocks. Whatever follows q is prose, and is ignored."""

from itertools import pairwise

import numpy as np

from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.numerals import whole_number
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP
from lcpsolve.model.sparse import Matrix, SparseMatrix

_HEADER = 4
_DENSE, _BLOCKS = "0", "1"


def has_siconos_header(words: Words) -> bool:
    """The header is `n storage n n`, and dense storage repeats `n n`."""
    match words.all[:6]:
        case [n, storage, *sizes] if whole_number(n) and storage in ("0", "1", "2"):
            repeats = 4 if storage == _DENSE else 2
            return sizes[:repeats] == [n] * repeats
    return False


def siconos_sections(words: Words) -> tuple[int, ...]:
    """Where the header, M and q end, if the words make such a file."""
    if not has_siconos_header(words):
        return ()
    n = int(words.all[0])
    try:
        end = _HEADER + 2 + n * n if words.all[1] == _DENSE else _matrix(words, n)[1]
    except InputError:
        return ()
    return (_HEADER, end, end + n) if end + n <= len(words) else ()


def read_siconos(words: Words) -> LCP:
    n = int(words.all[0])
    M, end = _matrix(words, n)
    storage = "sparse blocks" if isinstance(M, SparseMatrix) else "dense, M by columns"
    return LCP(M, words.numbers(end, n, "entries of q"), exact=True, source=f"Siconos, {storage}")


def _matrix(words: Words, n: int) -> tuple[Matrix, int]:
    """M, and the index of the first word after it."""
    storage = words.all[1]
    check_shape(n, n, dense=storage == _DENSE, line=words.line_of(0))
    if storage == _BLOCKS:
        return _BlockReader(words, n).matrix()
    if storage != _DENSE:
        raise words.error(1, "Siconos storage 2 cannot be read; save M dense or in sparse blocks")
    columns = words.numbers(_HEADER + 2, n * n, "entries of M").reshape(n, n)
    return np.ascontiguousarray(columns.T), _HEADER + 2 + n * n


class _BlockReader:
    """Blocks are stored by compressed rows, and each block's entries by columns."""

    def __init__(self, words: Words, n: int) -> None:
        self._words = words
        self._n = n
        self._next = _HEADER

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
