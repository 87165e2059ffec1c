import datetime
import io
import zipfile
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from formats.samples import (
    GAME,
    THE_LCP,
    A,
    B,
    Q,
    mat,
    npz,
    numbers,
    parsed,
    refusal,
    saved,
    workbook,
)

from lcpsolve.formats.reading import read
from lcpsolve.model.errors import InputWarning
from lcpsolve.model.sparse import SparseMatrix

M = np.array([[2, 1], [0, 0.5]])
BANNER = "%%MatrixMarket matrix"

GAMES = {
    "npz": lambda: npz(a=np.asfortranarray(A), B=np.array(B, ">i2")),
    "unnamed npz": lambda: saved(np.savez_compressed, A, B),
    "mat": lambda: mat(A=np.array(A, float), B=np.array(B, np.int8), remark="text"),
    "two sheets": lambda: workbook(A, [["Notes"]], B),
    "one sheet": lambda: workbook([["Game", datetime.date(2026, 1, 2)], [], *A, [], *B]),
    "pairs": lambda: workbook(
        [[None, 1, 2, 3], [1, "4,0", "0,3", "1,-1"], [2, "0,1", "2,0", "1,-1"]]
    ),
}
LCPS = {
    "npz": lambda: npz(M=M, q=Q, z=[1, 2]),
    "mat": lambda: mat(M=M, q=Q, m=2),
    "sparse mat": lambda: mat(compressed=True, M=scipy.sparse.csc_array(M), q=Q),
    "sheet": lambda: workbook([["a", "b", "q"], [2, 1, -4], [0, "1/2", -1]]),
}


@pytest.mark.filterwarnings("ignore:file. not used")
@pytest.mark.parametrize("name", GAMES)
def test_games(name):
    assert numbers(parsed(GAMES[name]())) == GAME


@pytest.mark.filterwarnings("ignore:file. not used")
@pytest.mark.parametrize("name", LCPS)
def test_lcps(name):
    assert numbers(parsed(LCPS[name]())) == THE_LCP


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "mtx"])
def test_a_sparse_matrix_with_q_in_a_second_file(tmp_path, layout):
    matrix = scipy.sparse.coo_array(M)
    if layout == "mtx":
        content = saved(scipy.io.mmwrite, matrix)
    else:
        content = saved(scipy.sparse.save_npz, matrix.asformat(layout))
    (tmp_path / "M").write_bytes(content)
    (tmp_path / "q").write_bytes(saved(np.save, Q))
    lcp = read(tmp_path / "M", tmp_path / "q")
    assert (numbers(lcp), type(lcp.M)) == (THE_LCP, SparseMatrix)


def test_unused_arrays_are_named():
    with pytest.warns(InputWarning, match="file: not used: 'z'"):
        assert "not used: 'z'" in parsed(LCPS["npz"]()).source


@pytest.mark.parametrize(
    ("text", "matrix"),
    [
        ("array real general\n% remark\n2 2\n1\n2\n3\n.1", [[1, 3], [2, Fraction(1, 10)]]),
        ("array integer symmetric\n3 3\n1 2 3 4 5 6", [[1, 2, 3], [2, 4, 5], [3, 5, 6]]),
        ("array real skew-symmetric\n2 2\n7", [[0, -7], [7, 0]]),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1", [[1, 1], [1, 0]]),
        ("Coordinate Real Skew-Symmetric\n2 2 1\n2 1 .5", [[0, -0.5], [0.5, 0]]),
    ],
)
def test_matrix_market(text, matrix):
    assert parsed(f"{BANNER} {text}", kind="game").A.tolist() == matrix


def test_a_sparse_block_may_end_with_q():
    text = f"{BANNER} coordinate real general\n2 3 5\n1 1 2\n1 2 1\n2 2 .5\n1 3 -4\n2 3 -1"
    assert numbers(parsed(text, kind="lcp")) == THE_LCP


def test_sheet_numbers_are_the_decimals_that_were_typed():
    game = parsed(workbook([[None, 0.5, "=1+1"], ["u", 0.1, 1.234], ["d", "2,5", 1e-7]]))
    assert game.A.tolist() == [[Fraction("0.1"), Fraction("1.234")], [2.5, Fraction("1e-7")]]
    assert game.columns == ("0.5", "=1+1")


@pytest.mark.parametrize(
    ("formula", "stored", "meant"),
    [("=1+1", b"<v>2</v>", 2), ("=-1/3", b"<v>-0.33333333333333331</v>", Fraction(-1, 3))],
)
def test_a_formula_gives_its_stored_value_or_its_fraction(formula, stored, meant):
    rewritten = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook([[formula, 5], [6, 7]]))) as old,
        zipfile.ZipFile(rewritten, "w") as new,
    ):
        for name in old.namelist():
            content = old.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
            new.writestr(name, content.replace(b"<v></v>", stored))
    assert parsed(rewritten.getvalue()).A.tolist() == [[meant, 5], [6, 7]]


FAULTS = {
    "is a date": lambda: workbook([[1, 2], [datetime.datetime(2026, 1, 2), 4]]),
    "percentage": lambda: workbook([[0.5, 2], [3, 4]], number_format="0%"),
    "formula with no stored value": lambda: workbook([["=SUM(B1)", 2], ["=SUM(B2)", 4]]),
    "line 2: sheet 'Sheet1', column 2": lambda: workbook(A, [[1, 2, 3], [4, None, 6]]),
    "pickled": lambda: npz(M=np.array([[Fraction(1)]]), q=[1]),
    "NaN": lambda: npz(M=[[np.nan]], q=[1]),
    "'lb' may be part of the problem": lambda: npz(M=M, q=Q, lb=Q),
    "do not fit its header": lambda: saved(np.save, M)[:-1],
    "complex or not two-dimensional": lambda: mat(M=M * 1j, q=Q),
    "struct": lambda: mat(problem={"M": M}),
    "-v7": lambda: b"MATLAB 7.3 MAT-file".ljust(600),
    "is complex": lambda: f"{BANNER} array complex general\n1 1\n1 1",
    "line 4: this position": lambda: f"{BANNER} coordinate real general\n2 2 2\n1 1 5\n1 1 6",
    "q as a second file": lambda: f"{BANNER} coordinate real general\n2 2 1\n1 1 5",
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults(cause):
    assert cause in str(refusal(FAULTS[cause]()))


@pytest.mark.parametrize(
    ("stored", "meant"),
    [(1 / 3, "1/3"), (-0.333333333333333, "-1/3"), (22 / 7, "22/7"), (0.3333, "0.3333")],
)
def test_a_cell_formatted_as_a_fraction_is_exact(stored, meant):
    game = parsed(workbook([[stored, 5], [7, 2]], number_format="# ?/?"))
    assert game.A[0, 0] == Fraction(meant)
