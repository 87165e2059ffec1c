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


def market_payoffs(n, cost):
    """Bertrand's and Cournot's competition and an all-pay auction, which are full of ties."""
    own, other = np.indices((n, n))
    bertrand = (own - cost) * (n - own) * (1 + np.sign(other - own))
    cournot = own * (np.maximum(n - own - other, 0) - cost)
    all_pay = (n - cost) * (1 + np.sign(own - other)) - 2 * own
    return bertrand, cournot, all_pay


def market_games(n, second_cost=0):
    pairs = zip(market_payoffs(n, 0), market_payoffs(n, second_cost), strict=True)
    return [(A, B.T) for A, B in pairs]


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
        for kind, second_cost in ("symmetric", 0), ("unequal", 1):
            games = market_games(16, second_cost)
            report(f"all equilibria, 16 x 16, 3 {kind} market games", *both(games, folder))
        coordination = [(np.eye(12, dtype=int),) * 2]
        report("all 4,095 equilibria, 12 x 12 coordination game", *both(coordination, folder))
        zero_sum = [(A, -A) for A, _ in random_games(14)]
        report("all equilibria, 14 x 14, 3 zero-sum games", *both(zero_sum, folder))


if __name__ == "__main__":
    main()
