"""Games on the barrier path, and games of three or more players against Gambit."""

import multiprocessing
import sys
import time
import tracemalloc
from functools import partial

from measuring import heading, race, report

# isort: split
import nonlinear_workloads as games
import numpy as np
import pygambit
import workloads
from scipy.linalg import lu_factor

import lcpsolve

# Gambit's methods need not end. One that takes longer counts with this time, and as a failure.
PATIENCE = 5.0


def unequal_price_war(n):
    """One shop has a cost, and the other has more loyal customers."""
    own, other = np.indices((n, n)) + 1.0
    cheaper = np.sign(other - own)
    return (own - n / 20) * (5 + 3 * cheaper), other * (6 - 3 * cheaper)


def unequal_all_pay(n):
    """The prize is worth more to the first bidder, and the second has a convex cost."""
    own, other = np.indices((n, n)) / n
    share = (1 + np.sign(own - other)) / 2
    return 0.9 * share - own, 0.7 * (1 - share) - other**1.5


def contests():
    heading("one LU")
    for name, game, most in [
        ("first_price(230)", workloads.first_price(230), 20),
        ("sales(230)", workloads.sales(230), 400),
        ("contest(380)", workloads.contest(380), 400),
        ("price_war(270)", workloads.price_war(270), 400),
        ("price_war(380)", workloads.price_war(380), 400),
        ("unequal_price_war(270)", unequal_price_war(270), 400),
        ("unequal_all_pay(250)", unequal_all_pay(250), 400),
    ]:
        ours = partial(lcpsolve.nash, *game)
        matrix = np.random.default_rng(0).random((sum(game[0].shape),) * 2)
        (result, _), seconds = race(ours, partial(lu_factor, matrix))
        report(f"{name}: {result.route}", *seconds, 1 / most)


def _timed_in_child(method, game, pipe):
    started = time.perf_counter()
    result = method(game)
    seconds = time.perf_counter() - started
    found = result.equilibria if hasattr(result, "equilibria") else [result.equilibrium]
    profiles = [[[p for _, p in x] for x in each] for each in found if each is not None]
    pipe.send((seconds, profiles))


def by_gambit(method, payoffs, patience=PATIENCE):
    """Its time without that of making its game, and the profiles that it found."""
    game = pygambit.StrategicGame.from_arrays(*payoffs)
    ours, theirs = multiprocessing.Pipe()
    context = multiprocessing.get_context("fork")
    child = context.Process(target=_timed_in_child, args=(method, game, theirs))
    child.start()
    outcome = ours.recv() if ours.poll(patience) else (patience, [])
    child.kill()
    child.join()
    return outcome


def families():
    for players, size in (3, 10), (3, 25), (5, 5), (6, 5), (10, 2):
        for correlation in 0, -1:
            some = [games.covariant_players(players, size, correlation, seed) for seed in range(5)]
            yield f"covariant {players} × {size}, {correlation}", some
    yield (
        "tied_players",
        [games.tied_players(4, 5, values, seed) for values in (3, 20) for seed in range(5)],
    )
    yield "lowest_unique_bid", [games.lowest_unique_bid(*each) for each in [(3, 6), (4, 6), (5, 5)]]
    yield "all_pay_contest", [games.all_pay_contest(*each) for each in [(3, 8), (3, 20), (4, 8)]]


def regret(payoffs, profile):
    return games.regret(payoffs, [np.array(x, float) for x in profile])


def one(payoffs):
    return lcpsolve.nash(lcpsolve.StrategicGame(payoffs))


def against_gambit():
    heading("Gambit")
    for name, some in families():
        (results, _), (seconds, _) = race(lambda some=some: list(map(one, some)), int, 2)
        assert all(regret(P, each.strategies) < 1e-9 for P, each in zip(some, results, strict=True))
        totals = []
        for method in pygambit.nash.logit_solve, pygambit.nash.ipa_solve:
            runs = [(P, *by_gambit(method, P)) for P in some]
            solved = sum(bool(found) and regret(P, found[0]) < 1e-4 for P, _, found in runs)
            totals.append((-solved, sum(each[1] for each in runs), method.__name__))
        solved, theirs, method = min(totals)
        report(f"{name}: {method}, {-solved} of {len(some)}", seconds, theirs, 1)


def large():
    for players, size in (3, 100), (8, 5):
        payoffs = games.covariant_players(players, size, -1)
        tracemalloc.start()
        (result, _), (seconds, _) = race(partial(one, payoffs), int, 1)
        share = 1 + tracemalloc.get_traced_memory()[1] / payoffs.nbytes
        tracemalloc.stop()
        assert regret(payoffs, result.strategies) < 1e-9
        print(f"{players} × {size}: {seconds:.1f} s, and a peak of {share:.1f} times the payoffs")


def listing():
    heading("enumpoly")
    for players, size, seeds in (3, 3, 5), (5, 2, 5), (3, 4, 3):
        some = [games.covariant_players(players, size, 0, seed) for seed in range(seeds)]
        ours = [race(partial(lcpsolve.equilibria, lcpsolve.StrategicGame(P)), int, 1) for P in some]
        theirs = [by_gambit(pygambit.nash.enumpoly_solve, P, 20) for P in some]
        assert all(results[0].complete for results, _ in ours)
        counts = sum(len(results[0]) for results, _ in ours), sum(len(found) for _, found in theirs)
        means = np.mean([seconds[0] for _, seconds in ours]), np.mean([each[0] for each in theirs])
        report(f"{players} × {size}, mean; {counts[0]} and {counts[1]} found", *means)
    game = lcpsolve.StrategicGame(games.covariant_players(3, 5))
    (found, _), (seconds, _) = race(partial(lcpsolve.equilibria, game, time_limit=60), int, 1)
    print(f"3 × 5: {len(found)} found in {seconds:.0f} s, {found.status}")
    tied = (lcpsolve.StrategicGame(games.tied_players(3, 2, 6, seed)) for seed in range(200))
    complete = sum(lcpsolve.equilibria(each).complete for each in tied)
    print(f"tied_players(3, 2, 6): {complete} of 200 complete")


if __name__ == "__main__":
    lcpsolve.compile()
    for part in sys.argv[1:] or ["contests", "against_gambit", "large", "listing"]:
        globals()[part]()
