import gzip
import io
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import pytest
from formats.samples import mat, npz, parsed, refusal, saved, workbook

from lcpsolve.formats.reading import read
from lcpsolve.formats.tables.sources import xlsx
from lcpsolve.formats.text import limits, source
from lcpsolve.model.errors import InputError

HUGE = 900_000_000


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


def mat_declaring(size):
    packed = zlib.compress(struct.pack("<II", 14, size))
    return mat()[:128] + struct.pack("<II", 15, len(packed)) + packed


PAST_A_LIMIT = {
    "nfg": f'NFG 1 R "" {{ "" "" }} {{ {HUGE} {HUGE} }} 1 1',
    "nfg, entries": 'NFG 1 R "" { "" "" } { 90000 90000 } { } 0',
    "lrsnash": f"{HUGE} {HUGE}\n1 2 3",
    "gam": f"2 {HUGE} {HUGE}\n1 2",
    "contact": f"{HUGE}\n1 2",
    "stengel": f"n= {HUGE} M= 1 q= 1 d= 1",
    "siconos": f"{HUGE}\n1\n{HUGE}\n{HUGE}\n1 1 1",
    "matrix market": f"%%MatrixMarket matrix coordinate real general\n{HUGE} {HUGE} 0",
    "sparse game": '{"A": {"shape": [900000, 900000], "entries": []}}',
    "npy": npy_header((90_000, 90_000)),
    "mat": mat_declaring(2**31),
    "digits": '{"A": [[' + "1" * 10_001 + "]]}",
    "exponent": "1e10001,1\n1,1",
    "many large exponents": ",".join(f"{k}e500" for k in range(1, 2100)),
    "gamut": f"# Actions: {HUGE} {HUGE}\n[1 1] : [ 0 0 ]",
    "gamut, no header": f"[{HUGE} 1] : [ 0 0 ]",
    "mixed": f"0\n1\n{HUGE}\n1\n1 2",
    "xml nesting": "<gambit:document>" + "<a>" * 100_000,
    "many numbers": f"{HUGE} {HUGE}\n" + "10 20 30\n" * 40_000,
    "nesting": '{"A": ' + "[" * 100_000,
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_refused_before_memory_is_taken(name):
    refusal(PAST_A_LIMIT[name])  # Loads the reader.
    tracemalloc.start()
    error = refusal(PAST_A_LIMIT[name])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert ("limit" in error.cause, peak < 5e6) == (True, True), error


def test_numbers_at_the_limits_are_read():
    game = parsed(f"{'9' * 10_000},1e10000\n1e-10000,1")
    assert game.A[0].tolist() == [10**10_000 - 1, 10**10_000]


def test_brackets_in_strings_are_not_nesting():
    assert parsed('{"A": [[1]], "note": "\\"' + "[" * 99 + '"}').title == '"' + "[" * 99


def test_sizes_packed_or_not(tmp_path, monkeypatch):
    for module in (limits, source):
        monkeypatch.setattr(module, "MAX_BYTES", 2**16)
    blanks = b" " * 2**17
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        opened.writestr("M.npy", blanks)
    packed = gzip.compress(blanks), archive.getvalue(), mat(True, M=np.zeros((200, 200)))
    assert all("unpacked file is past the limit" in refusal(data).cause for data in packed)
    (tmp_path / "large").write_bytes(npz(M=np.zeros((200, 200))))
    with pytest.raises(InputError, match="the file is past the limit"):
        read(tmp_path / "large")


def test_cells_of_a_workbook(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_SHEET_CELLS", 50)
    assert "limit of 50 cells" in refusal(workbook([[1] * 10] * 10)).cause
