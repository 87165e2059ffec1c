"""What a new process pays for machine code, and what options cost a small call."""

import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from measuring import LCPSOLVE, heading, process, race, report

# isort: split
import numpy as np
import workloads

import lcpsolve

PREAMBLE = "import numpy as np, lcpsolve, workloads as w\n"
FIRST_USES = {
    "equilibria, 12 x 12": "lcpsolve.equilibria(*w.random_game(12))",
    "2 x 2 nash after import quantecon": "import quantecon; lcpsolve.nash(np.eye(2), np.eye(2))",
    "nash, 1000 x 1000": "lcpsolve.nash(*w.random_game(1000))",
    "a loop over 300 LCPs, n = 18": "for seed in range(300): "
    "lcpsolve.solve_lcp(**w.boxed_contacts(18, seed))",
    "compare lex and wolfe, m = 50, 100, 200": "lcpsolve.compare([], ['lex', 'wolfe'], "
    "family='degenerate-lp', sizes=[50, 100, 200], exact=False)",
}


def seconds(command, **variables):
    started = time.perf_counter()
    process(command, env=os.environ | variables, cwd=Path(__file__).parent)
    return time.perf_counter() - started


def with_an_empty_cache(command):
    with tempfile.TemporaryDirectory() as folder:
        return seconds(command, NUMBA_CACHE_DIR=folder)


def first_uses():
    heading("uncompiled")
    for name, code in FIRST_USES.items():
        command = [sys.executable, "-c", PREAMBLE + code]
        uncompiled = seconds(command, NUMBA_DISABLE_JIT="1")
        floor = 1 / 2 if uncompiled < 3 else None
        report(f"empty cache: {name}", with_an_empty_cache(command), uncompiled, floor)
        report("  cached", seconds(command), uncompiled)
    print(f"lcpsolve compile: {with_an_empty_cache([*LCPSOLVE, 'compile']):.0f} s")


def loop(problems):
    return [lcpsolve.solve_lcp(**each) for each in problems]


def options(n, count=500):
    boxed = [workloads.boxed_contacts(n, seed) for seed in range(count)]
    plain = [{"M": each["M"], "q": each["q"]} for each in boxed]
    earlier = loop(each | {"q": each["q"] + 0.01} for each in plain)
    variants = {
        "time_limit and max_pivots": (
            [e | {"time_limit": 1.0, "max_pivots": 999} for e in plain],
            2,
        ),
        "lower=": ([each | {"lower": np.full(n, -0.01)} for each in plain], 2),
        "a good start": ([e | {"start": s} for e, s in zip(plain, earlier, strict=True)], 2),
        "a box": (boxed, 5),
    }
    for name, (problems, most) in variants.items():
        (results, _), times = race(partial(loop, problems), partial(loop, plain), rounds=9)
        assert all(each.status == "solved" for each in results)
        report(f"{count} LCPs, n = {n}, with {name}", *times, 1 / most)


def main():
    lcpsolve.compile()
    heading("plain call")
    options(6), options(24)
    if "--options" not in sys.argv:
        first_uses()


if __name__ == "__main__":
    main()
