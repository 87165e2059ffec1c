"""Seeded fuzzing: a damaged file gives a problem or an `InputError`, and nothing else."""

import gzip
import io
import json
import os
import random
import zipfile

import numpy as np
import pytest
import scipy.sparse
from formats.samples import (
    EFG,
    GAME_FILES,
    LCP_FILES,
    MIXED_AS_ONE,
    MIXED_IN_PARTS,
    MPS,
    NFG,
    RELAY,
    A,
    B,
    Q,
    mat,
    npz,
    parsed,
    saved,
    workbook,
)

from lcpsolve.formats.results.reader import read_answers
from lcpsolve.formats.text.messages import plain
from lcpsolve.model.errors import InputError

pytestmark = pytest.mark.filterwarnings("error", "ignore::lcpsolve.InputWarning")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250"))
SPLICES = [
    *(bytes([byte]) for byte in b"0129-+./eE,;|\"'\\{}[]()#%*=$q \t\n\r\0\x1b\xff"),
    *[b"\n\n", b"null", b"nan", b"inf", b"1e400", b"1e30", b"9" * 25, b"1/0", b"[]", b"{}", b'""'],
    *["−".encode(), "²".encode(), "\u00a0".encode(), "\u2028".encode(), b"\xff\xff\xff\x7f"],
]
SPARSE = scipy.sparse.csc_array([[2, 1], [0, 0.5]])

FILES = GAME_FILES | LCP_FILES
FILES |= {
    "efg": EFG,
    "rounded efg": EFG.replace("1/4", "0.3333333").replace("3/4", "6.67e-1"),
    "mps": MPS,
    "relay": RELAY,
    "mixed": f"1\n1\n1\n2\n{MIXED_AS_ONE}{MIXED_IN_PARTS}",
    "mixed in parts": f"0\n1\n1\n2\n{MIXED_IN_PARTS}",
    "linprog": mat(problem={"f": Q, "Aineq": SPARSE, "bineq": Q, "Aeq": [], "lb": [0, 1]}),
    "linprog npz": npz(f=Q, A=SPARSE.toarray(), b=Q, ub=[np.inf, 1], intcon=[0]),
    "dia": saved(scipy.sparse.save_npz, SPARSE.todia()),
    "bsr": saved(scipy.sparse.save_npz, SPARSE.tobsr()),
    "lp.json": '{"c": [1, 2], "A_ub": [[1, 1]], "b_ub": [4], "bounds": [[0, null], [1, 2]]}',
    "bounded.json": '{"M": [[1]], "q": [1], "lower": [null], "upper": 2, "d": [1], "note": "x"}',
    "labelled.csv": "A;;\n;0;1\nu;1,5;2\nd;3;4\n\nB;;\n;0;1\nu;5;6\nd;7;8\n",
    "beside.csv": "A,,,B\n1,2,,5,6\n3,4,,7,8\n",
    "typed": "Player 1\n  l m\nu 1 2\nd 3 4\n",
    "coordinate": "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 2\n2 1 .5\n",
    "array": "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
    "gzip": gzip.compress(NFG.encode(), mtime=0),
    "npy": saved(np.save, np.eye(2)),
    "npz": npz(A=A, B=B),
    "sparse npz": saved(scipy.sparse.save_npz, SPARSE),
    "mat": mat(M=SPARSE, q=Q),
    "packed mat": mat(compressed=True, A=A, B=B),
    "xlsx": workbook([[None, "l", "m", "r"], ["u", 1.5, 2, "=1"], ["d", 4, 5, 6]]),
}
ANSWERS = {
    "NE,0.25,0.75,1/3,2/3,0e0\n": NFG,
    "NE,1,0,0,1\n": EFG,
    json.dumps({"status": "solved", "equilibria": [{"x": [1, 0], "y": [0.5, "1/2", 0]}]}): NFG,
    json.dumps({"status": "solved", "equilibria": [{"behaviour": [[[1, 0]], [[0, 1]]]}]}): EFG,
    json.dumps({"status": "optimal", "pivots": 2, "x": ["2", "1"], "objective": 7.0}): MPS,
    json.dumps({"status": "solved", "z": [1.0, 2.0], "residual": 0.0}): LCP_FILES["lcp.json"],
}


def damaged(content, draw):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    if data.startswith(b"PK") and draw.random() < 0.7:
        return with_damaged_member(data, draw)
    for _ in range(draw.randint(1, 3)):
        start = draw.randrange(len(data) + 1)
        end = start + draw.choice([0, 1, 1, 1, 2, 8, len(data)])
        splice = draw.choice([b"", draw.choice(SPLICES), draw.randbytes(1), data[start:end] * 2])
        data[start:end] = splice
    return bytes(data)


def with_damaged_member(data, draw):
    """The archive's checksums would stop most damage short of the reader behind them."""
    rebuilt = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(rebuilt, "w") as new:
        victim = draw.choice([name for name in old.namelist() if "docProps" not in name])
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), draw) if name == victim else old.read(name))
    return rebuilt.getvalue()


@pytest.mark.parametrize("name", FILES)
def test_problems(name):
    draw = random.Random(name)
    for _ in range(ROUNDS):
        data, kind = damaged(FILES[name], draw), draw.choice([None, None, "game", "lcp"])
        try:
            source = parsed(data, name, kind=kind).source
            assert source == plain(source) != "", data
        except InputError as error:
            assert (error.file, error.lines()) == (name, list(map(plain, error.lines()))), data


@pytest.mark.parametrize("answer", ANSWERS)
def test_stored_answers(answer, tmp_path):
    draw, problem, path = random.Random(answer), parsed(ANSWERS[answer]), tmp_path / "answer"
    for _ in range(ROUNDS):
        path.write_bytes(damaged(answer, draw))
        try:
            assert read_answers(path, problem).answers[0].status.answered
        except InputError as error:
            assert error.file == str(path)
