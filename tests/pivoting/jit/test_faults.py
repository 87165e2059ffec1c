"""Whatever goes wrong with numba or its cache costs time, and never the answer."""

import hashlib
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from harness import environment, python
from truth import GAMES

import lcpsolve

# A tiny entry point, which compiles in a moment. It prints its answer, and whether it was built.
STEP = """
import numba, numpy
from lcpsolve.pivoting.bases.ratios import take_step
from lcpsolve.pivoting.jit import storage
from lcpsolve.pivoting.jit.marks import entry_point

built, save = [], storage.save
storage.save = lambda *arguments: built.append(save(*arguments))
entry_point(take_step)(values := numpy.array([2.0, 5.0]), numpy.full(2, 2.0), 0)
print(*values, "built" if built else "loaded")
"""
GAME = """
import sys, numpy, lcpsolve
A, B = numpy.random.default_rng(0).integers(1000, size=(2, 25, 25))
result = lcpsolve.nash(A, B, exact=sys.argv[1] == "exact")
x, y = result.x, result.y
print(max(A @ y) - x @ A @ y < 1e-9, max(x @ B) - x @ B @ y < 1e-9, "numba" in sys.modules)
"""


def step(cache):
    done = python(STEP, NUMBA_CACHE_DIR=str(cache))
    assert (done.stdout.split()[:2], done.stderr) == (["1.0", "3.0"], "")
    return done.stdout.split()[2]


def is_whole(file):
    content = file.read_bytes()
    return hashlib.sha256(content[32:]).digest() == content[:32]


def test_a_cache_is_filled_by_several_at_once_and_mended_when_damaged(tmp_path):
    command, variables = [sys.executable, "-c", STEP], environment(NUMBA_CACHE_DIR=str(tmp_path))
    rivals = [subprocess.Popen(command, env=variables, stdout=subprocess.PIPE) for _ in range(2)]
    assert [each.communicate()[0].split()[:2] for each in rivals] == [[b"1.0", b"3.0"]] * 2
    (file,) = (tmp_path / "lcpsolve").iterdir()
    assert step(tmp_path) == "loaded"

    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)
    assert step(tmp_path) == "built"
    assert is_whole(file)


def test_a_cache_that_cannot_be_written_costs_only_the_compilation(tmp_path):
    # A file in the folder's place blocks even root.
    (blocked := tmp_path / "cache").touch()
    assert step(blocked) == "built"
    assert list(tmp_path.iterdir()) == [blocked]


KEYS = """
import sys, numba
from pathlib import Path
from lcpsolve.games.listing.float_pivoter import sure_floor
from lcpsolve.pivoting.jit import storage

def key():
    storage._shared_sources.cache_clear()
    return storage._file_name(sure_floor, dispatcher, ())

dispatcher = numba.njit(sure_floor)
before = key()
for file in map(Path, sys.argv[1:]):
    file.write_bytes(file.read_bytes() + b"#")
    if before == (before := key()):
        print(file)
"""


def test_the_key_changes_with_every_source_of_compiled_code(tmp_path):
    package = tmp_path / "lcpsolve"
    leaving_out = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(lcpsolve.__file__).parent, package, ignore=leaving_out)
    folders = "pivoting", "verify", "model"
    compiled = [file for folder in folders for file in (package / folder).rglob("*.py")]
    assert package / "pivoting/tolerances.py" in compiled
    own, unrelated = package / "games/listing/float_pivoter.py", package / "cli/main.py"
    done = python(KEYS, *compiled, own, unrelated, PYTHONPATH=str(tmp_path))
    assert (done.stdout.splitlines(), done.stderr) == ([str(unrelated)], "")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_small_game_never_loads_numba(arithmetic):
    assert python(GAME, arithmetic).stdout.split() == ["True", "True", "False"]


def test_with_the_jit_disabled_even_a_large_game_is_interpreted():
    impatient = "from lcpsolve.pivoting.jit import switch; switch.expect(10**9)"
    done = python(impatient + GAME, "float", NUMBA_DISABLE_JIT="1")
    assert (done.stdout.split(), done.stderr) == (["True", "True", "False"], "")


@pytest.mark.parametrize(
    "change",
    [
        "import numba.extending; del numba.extending.lower_getattr_generic",
        "import numba.core.compiler as c; c.Compiler.compile_extra = lambda self: None",
    ],
    ids=["on import", "on compiling"],
)
def test_a_numba_whose_internals_have_changed_gives_an_answer_and_one_warning(change, tmp_path):
    always = "import warnings; warnings.simplefilter('always')\n"
    done = python(always + change + GAME * 2, "float", NUMBA_CACHE_DIR=str(tmp_path))
    assert done.stdout.split() == ["True"] * 6
    assert done.stderr.count("Warning: ") == done.stderr.count("SpeedWarning: numba failed") == 1


# The compiler is held inside its work, so that the signal is sure to find it there.
COMPILING = """
import signal, sys, threading, numba.core.compiler
from lcpsolve.cli.main import main

def for_ever(*_):
    print("compiling", flush=True)
    threading.Event().wait()

numba.core.compiler.Compiler.compile_extra = for_ever
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(main())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_during_compilation_ends_in_one_line(tmp_path):
    command = [sys.executable, "-c", COMPILING, "equilibria", GAMES / "chicken.nfg"]
    variables, pipe = environment(NUMBA_CACHE_DIR=str(tmp_path)), subprocess.PIPE
    with subprocess.Popen(command, env=variables, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            assert process.stdout.readline() == "compiling\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60) == ("", "lcpsolve: interrupted\n")
        finally:
            process.kill()
    assert process.returncode == 130
