"""Size and memory. Each case is a process of its own, so that its peak is its own."""

import os
import sys
import tempfile
import time
from pathlib import Path

from measuring import LCPSOLVE, peak_megabytes, process

# isort: split
import numpy as np

import lcpsolve


def small_game():
    result = lcpsolve.solve(lcpsolve.generate("random", 25))
    return f"{result.status}, numba {'loaded' if 'numba' in sys.modules else 'not loaded'}"


def large_game():
    A, B = np.random.default_rng(0).random((2, 5000, 5000))
    result = lcpsolve.nash(A, B)
    ratio = peak_megabytes() * 2**20 / (A.nbytes + B.nbytes)
    return f"{result.status}, peak {ratio:.2f} times its two matrices"


def laplacian():
    from scipy import sparse

    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(100, 100))
    q = np.random.default_rng(0).standard_normal(100 * 100)
    result = lcpsolve.solve_lcp(sparse.kronsum(line, line), q)
    return f"{result.status} in {result.pivots} pivots, peak {peak_megabytes():.0f} MB"


def warm_start():
    random = np.random.default_rng(0)
    X, q = random.standard_normal((500, 500)), random.standard_normal(500)
    M, moved = X @ X.T / 500 + np.eye(500) / 10, q * (1 + random.standard_normal(500) / 100)
    warm = lcpsolve.solve_lcp(M, moved, start=lcpsolve.solve_lcp(M, q))
    return f"{warm.pivots} pivots, against {lcpsolve.solve_lcp(M, moved).pivots} from cold"


def timed(name, command, **environment):
    started = time.perf_counter()
    said = process(command, env=os.environ | environment).strip().splitlines()[-1]
    print(f"{name:<52} {time.perf_counter() - started:7.1f} s  {said}", flush=True)


def large_file(folder, kind, payoffs):
    file = Path(folder, f"{kind}.nfg")
    body = "\n".join(f"{a!r} {b!r}" for a, b in payoffs.tolist())
    file.write_text(f'NFG 1 R "" {{ "1" "2" }} {{ 1000 1000 }}\n{body}\n')
    timed(f"1000 x 1000 .nfg of {kind}, read and solved exactly", [*LCPSOLVE, "solve", file])


def main():
    case, random = [sys.executable, __file__], np.random.default_rng(0)
    lcpsolve.compile()
    print("\nWhole processes")
    with tempfile.TemporaryDirectory() as folder:
        timed(
            "25 x 25 game with an empty cache",
            [*case, "small_game"],
            NUMBA_CACHE_DIR=folder + "/no",
        )
        timed("5000 x 5000 game", [*case, "large_game"])
        timed("Laplacian on a 100 x 100 grid", [*case, "laplacian"])
        timed("warm start, n = 500, q moved by 1%", [*case, "warm_start"])
        large_file(folder, "integers", random.integers(10**6, size=(10**6, 2)))
        large_file(folder, "decimals", random.random((10**6, 2)))


if __name__ == "__main__":
    print(globals()[sys.argv[1]]()) if sys.argv[1:] else main()
