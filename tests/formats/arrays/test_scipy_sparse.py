import io

import numpy as np
import pytest
import scipy
from formats.samples import npz, parsed, refusal, saved
from scipy import sparse

from lcpsolve.formats.reading import read
from lcpsolve.model.errors import InputWarning

MATRIX = np.array([[1, 0, 2, 0], [0, 3, 0, 0], [4, 5, 0, 6], [0, 0, 7, 8], [9, 0, 0, 0], [0] * 4])


def entries(matrix):
    return parsed(saved(sparse.save_npz, matrix), kind="game").A.tolist()


@pytest.mark.parametrize("matrix", [MATRIX, MATRIX.T], ids=["tall", "wide"])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
def test_each_layout(matrix, layout):
    stored = sparse.bsr_array(matrix, blocksize=(2, 2)).asformat(layout)
    assert entries(stored) == matrix.tolist()


def test_the_padding_of_a_diagonal_is_no_entry():
    stored = sparse.dia_array((np.arange(1, 13).reshape(3, 4), [-1, 0, 2]), shape=(3, 3))
    assert entries(stored) == stored.toarray().tolist()


@pytest.mark.parametrize("layout", ["csr", "coo"])
def test_a_vector_is_q(tmp_path, layout):
    if layout == "csr" and scipy.__version__.startswith("1.13."):
        pytest.skip("this SciPy has no compressed vectors")
    sparse.save_npz(tmp_path / "M.npz", sparse.eye_array(3))
    sparse.save_npz(tmp_path / "q.npz", sparse.coo_array(np.array([0, -2, 5])).asformat(layout))
    assert read(tmp_path / "M.npz", tmp_path / "q.npz").q.tolist() == [0, -2, 5]


@pytest.mark.parametrize("value", [np.int8(100), np.uint8(200), np.int64(2**62), np.float64(0.25)])
def test_repeated_entries_add_up_without_overflow(value):
    values = np.array([value] * 4)
    expected = [[0, 3 * value.item()], [value.item(), 0]]
    assert entries(sparse.coo_array((values, ([0, 1, 0, 0], [1, 0, 1, 1])))) == expected
    assert entries(sparse.csr_array((values, [1, 1, 1, 0], [0, 3, 4]))) == expected


def test_an_array_beside_the_matrix_is_pointed_out():
    parts = np.load(io.BytesIO(saved(sparse.save_npz, sparse.csr_array(MATRIX))))
    with pytest.warns(InputWarning, match="not used: 'q'"):
        parsed(npz(**parts, q=[1]), kind="game")
    assert "3 dimensions" in refusal(npz(**{**parts, "shape": [1, 2, 3]})).cause
