"""The arrays that `scipy.sparse.save_npz` writes, in each of its layouts. A vector is a column."""

import numpy as np

from lcpsolve.formats.arrays.coordinates import compressed_to_coordinates, from_coordinates
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.source import library_errors
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import SparseMatrix

SPARSE_PARTS = (
    *("format", "shape", "data", "_is_array"),
    *("indptr", "indices", "coords", "row", "col", "offsets"),
)


def sparse_matrix(parts: dict[str, Array]) -> SparseMatrix:
    """Entries at one position add up, as they do in SciPy."""
    with library_errors("sparse .npz"):
        shape = list(map(int, parts["shape"]))
        if len(shape) not in (1, 2):
            raise InputError(f"the sparse array has {len(shape)} dimensions; save a matrix")
        # SciPy stores a vector as one row.
        m, n = [1, *shape][-2:]
        check_shape(m, n, dense=False)
        matrix = from_coordinates((m, n), *_entries(parts, m, n), sum_duplicates=True)
        return matrix if len(shape) == 2 else matrix.T


def _entries(parts: dict[str, Array], m: int, n: int) -> tuple[Array, Array, Array]:
    values = parts["data"]
    match parts["format"].astype(str).item():
        case "coo":
            *above, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
            return above[0] if above else np.zeros_like(columns), columns, values
        case "csr":
            return compressed_to_coordinates(m, parts["indptr"], parts["indices"], values)
        case "csc":
            columns, rows, values = compressed_to_coordinates(
                n, parts["indptr"], parts["indices"], values
            )
            return rows, columns, values
        case "dia":
            # Each diagonal is stored under the columns that it crosses, and padded outside them.
            diagonals, columns = np.nonzero(values[:, :n])
            rows = columns - parts["offsets"].astype(np.int64)[diagonals]
            inside = (rows >= 0) & (rows < m)
            return rows[inside], columns[inside], values[diagonals, columns][inside]
        case "bsr":
            _, height, width = values.shape
            tops, lefts, blocks = compressed_to_coordinates(
                m // height, parts["indptr"], parts["indices"], values
            )
            k, i, j = np.nonzero(blocks)
            return tops[k] * height + i, lefts[k].astype(np.int64) * width + j, blocks[k, i, j]
        case layout:
            raise InputError(f"the sparse layout {layout!r} cannot be read; save it with .tocsr()")
