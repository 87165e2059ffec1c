"""A square matrix as all Siconos files store it: dense by columns, or in sparse blocks."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.words import Words
from lcpsolve.model.errors import InputError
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


def matrix_end(words: Words, start: int, n: int) -> int | None:
    """The index of the first word after the matrix whose header is at `start`, unless damaged."""
    try:
        is_dense = words.sizes(start, 1, "storages") == [_DENSE]
        return start + MATRIX_HEADER + n * n if is_dense else read_matrix(words, start, n)[1]
    except InputError:
        return None


def read_matrix(words: Words, start: int, n: int) -> tuple[Matrix, int]:
    """The matrix, and the index of the first word after it."""
    (storage,) = words.sizes(start, 1, "storages")
    check_shape(n, n, dense=storage == _DENSE, line=words.line_of(start))
    if storage == _BLOCKS:
        return _from_blocks(words, start + 3, n)
    if storage != _DENSE:
        cause = "Siconos storage 2 cannot be read; save M dense or in sparse blocks"
        raise words.error(start, cause)
    columns = words.numbers(start + MATRIX_HEADER, n * n, "entries of M").reshape(n, n)
    return np.ascontiguousarray(columns.T), start + MATRIX_HEADER + n * n


def storage_of(matrix: Matrix) -> str:
    return "sparse blocks" if isinstance(matrix, SparseMatrix) else "dense, M by columns"


def _from_blocks(words: Words, position: int, n: int) -> tuple[SparseMatrix, int]:
    """Blocks are stored by compressed rows, and each block's entries by columns."""

    def sizes(count: int, what: str) -> list[int]:
        nonlocal position
        position += count
        return words.sizes(position - count, count, what)

    def require(condition: bool, cause: str) -> None:
        if not condition:
            raise words.error(position - 1, f"{cause}; check the Siconos block layout")

    def edges(count: int, what: str) -> list[int]:
        ends = [0, *sizes(count, what)]
        require(ends == sorted(set(ends)) and ends[-1] == n, f"the {what} must rise to {n}")
        return ends

    count, block_rows, block_columns = sizes(3, "block counts")
    tops, lefts = edges(block_rows, "block row ends"), edges(block_columns, "block column ends")
    pointer_count, column_count = sizes(2, "list lengths")
    pointers = sizes(pointer_count, "row pointers")
    require(
        0 < pointer_count <= block_rows + 1
        and pointers == sorted(pointers)
        and (pointers[0], pointers[-1], column_count) == (0, count, count),
        f"the row pointers must rise from 0 to the number of blocks, {count}",
    )
    across = sizes(count, "block columns")
    places = [(i, j) for i, (low, high) in enumerate(pairwise(pointers)) for j in across[low:high]]
    inside = all(j < block_columns for j in across)
    require(len(set(places)) == count and inside, "a block is listed twice or lies outside M")
    parts = [[np.zeros(0, dtype=np.int64)] * 3]
    for number, (i, j) in enumerate(places):
        require(sizes(1, "block numbers") == [number], f"expected block {number}")
        height, width = tops[i + 1] - tops[i], lefts[j + 1] - lefts[j]
        block = words.numbers(position, height * width, "entries of a block")
        position += len(block)
        stored = np.flatnonzero(block)
        parts.append([tops[i] + stored % height, lefts[j] + stored // height, block[stored]])
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return SparseMatrix((n, n), rows, columns, values), position
