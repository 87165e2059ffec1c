"""All equilibria of random games, whole process against lrsnash (Debian's lrslib)."""

import json
import re
import shutil
import tempfile
from functools import partial
from pathlib import Path

from measuring import LCPSOLVE, heading, process, race, report

# isort: split
import numpy as np

import lcpsolve


def both(n, seeds, folder):
    total = np.zeros(2)
    for seed in seeds:
        file = Path(folder, f"{n}-{seed}.txt")
        payoffs = np.random.default_rng(seed).integers(100, size=(2, n, n))
        lcpsolve.write(lcpsolve.Game(*payoffs), file, "lrsnash")
        (ours, theirs), seconds = race(
            partial(process, [*LCPSOLVE, "equilibria", file, "--json"]),
            partial(process, ["lrsnash", file]),
            rounds=1,
        )
        count = re.search(r"equilibria found: (\d+)", theirs)[1]
        assert len(json.loads(ours)["equilibria"]) == int(count), "the counts differ"
        total += seconds
    return total


def main():
    if shutil.which("lrsnash") is None:
        print("\nlrsnash is not installed, so that comparison is left out.")
        return
    with tempfile.TemporaryDirectory() as folder:
        both(11, [0], folder)  # Compiles, off the clock.
        heading("lrsnash")
        report("all equilibria, 14 x 14, 3 games", *both(14, range(3), folder), 1)
        report("all equilibria, 16 x 16, 3 games", *both(16, range(3), folder), 3)


if __name__ == "__main__":
    main()
