"""All equilibria of a game, whole process against lrsnash (Debian's lrslib)."""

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


def random_games(n):
    return [np.random.default_rng(seed).integers(100, size=(2, n, n)) for seed in range(3)]


def market_games(n):
    """Bertrand's and Cournot's competition and an all-pay auction, which are full of ties."""
    own, other = np.indices((n, n))
    bertrand = own * (n - own) * (1 + np.sign(other - own))
    cournot = own * np.maximum(n - own - other, 0)
    all_pay = n * (1 + np.sign(own - other)) - 2 * own
    return [(A, A.T) for A in (bertrand, cournot, all_pay)]


def both(games, folder):
    total, file = np.zeros(2), Path(folder, "game.txt")
    for payoffs in games:
        lcpsolve.write(lcpsolve.Game(*payoffs), file, "lrsnash", overwrite=True)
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
        both(market_games(11), folder)  # Compiles, off the clock.
        heading("lrsnash")
        report("all equilibria, 14 x 14, 3 games", *both(random_games(14), folder), 1)
        report("all equilibria, 16 x 16, 3 games", *both(random_games(16), folder), 3)
        report("all equilibria, 16 x 16, 3 market games", *both(market_games(16), folder))
        zero_sum = [(A, -A) for A, _ in random_games(14)]
        report("all equilibria, 14 x 14, 3 zero-sum games", *both(zero_sum, folder))


if __name__ == "__main__":
    main()
