"""All equilibria of a game, against lrsnash (Debian's lrslib)."""

import re
import shutil
import tempfile
import time
from functools import partial
from itertools import count
from pathlib import Path

from measuring import LCPSOLVE, heading, process, race, report

# isort: split
import numpy as np
from workloads import market_games, random_game

import lcpsolve

listed = partial(lcpsolve.equilibria, threads=1)


def timed(work, *arguments, **keywords):
    started = time.perf_counter()
    return work(*arguments, **keywords), time.perf_counter() - started


def three_ways(games, file):
    """Seconds in this process, for the whole command, and for lrsnash."""
    total = np.zeros(3)
    for payoffs in games:
        lcpsolve.write(lcpsolve.Game(*payoffs), file, "lrsnash", overwrite=True)
        theirs, their_seconds = timed(process, ["lrsnash", file])
        (ours, _), (seconds, _) = race(partial(listed, *payoffs), int)
        assert len(ours) == int(re.search(r"equilibria found: (\d+)", theirs)[1])
        whole = timed(process, [*LCPSOLVE, "equilibria", file, "--threads", "1"])[1]
        total += seconds, whole, their_seconds
    return total


def against_lrsnash(file):
    def row(work, games, floor, floor_of_command=None):
        seconds, whole, theirs = three_ways(games, file)
        report(work, seconds, theirs, floor)
        report("  as whole processes", whole, theirs, floor_of_command)
        return theirs

    heading("lrsnash")
    row("random_game(14), 3 seeds", [random_game(14, seed=s) for s in range(3)], None, 1)
    at_16 = row("random_game(16, 100), 3 seeds", [random_game(16, 100, s) for s in range(3)], 200)
    at_30 = sum(timed(listed, *random_game(30, seed=seed))[1] for seed in range(3))
    report("random_game(30), 3 seeds : lrsnash at 16 x 16", at_30, at_16, 1)
    tied = [*market_games(16), random_game(14, 3), random_game(16, 3)]
    row("market_games(16), random_game(14 and 16, 3)", tied, 3)
    row("12 x 12 identity game, 4,095 equilibria", [(np.eye(12, dtype=int),) * 2], 0.5)


def by_itself():
    game = random_game(28)
    one, two = race(partial(listed, *game), partial(listed, *game, threads=2), 2)[1]
    best = race(partial(lcpsolve.nash, *game, best="welfare"), int, 2)[1][0]
    heading("listing")
    report("random_game(28): two threads : one", two, one)
    report("random_game(28): best welfare : listing all", best, one)
    for n in count(32, 2):
        result, seconds = timed(listed, *random_game(n), time_limit=60)
        print(f"random_game({n}): {result.status}, {len(result)} equilibria, {seconds:.0f} s")
        if not result.complete:
            break


def main():
    lcpsolve.compile()
    if shutil.which("lrsnash") is None:
        print("\nlrsnash is not installed, so that comparison is left out.")
    else:
        with tempfile.TemporaryDirectory() as folder:
            against_lrsnash(Path(folder, "game.txt"))
    by_itself()


if __name__ == "__main__":
    main()
