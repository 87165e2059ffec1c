"""What the benchmarks share: one thread, alternating timings, and a table of ratios."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[variable] = "1"

LCPSOLVE = [sys.executable, "-m", "lcpsolve"]


def race(ours, theirs, rounds=3):
    """Each side's last result and best time. They alternate, so a busy spell slows both."""
    results, best = [None, None], [float("inf")] * 2
    for _ in range(rounds):
        for side, work in enumerate([ours, theirs]):
            started = time.perf_counter()
            results[side] = work()
            best[side] = min(best[side], time.perf_counter() - started)
    return results, best


def peak_megabytes():
    """Of this process. The peak in `getrusage` would include that of the parent."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def process(command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def report(work, ours, theirs, floor=None):
    ratio = theirs / ours
    verdict = (
        "" if floor is None else f"  (at least {floor:.3g}: {'yes' if ratio >= floor else 'NO'})"
    )
    print(f"{work:<52} {ours:9.4f} s {theirs:9.4f} s {ratio:7.2f}x{verdict}", flush=True)


def heading(peer):
    print(f"\n{'':<52} {'lcpsolve':>11} {peer:>11} {'ratio':>8}")
