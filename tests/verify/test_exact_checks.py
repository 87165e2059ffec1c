"""The exact checks say yes and no exactly when substitution in fractions does."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from truth import exact, extreme_equilibria, is_degenerate, is_equilibrium, solves_lcp

import lcpsolve
from lcpsolve.model.numbers import fractions, rationals
from lcpsolve.model.results import Branching
from lcpsolve.model.sequences import Choice, Sequences, sequences_of_matrices
from lcpsolve.verify import lcp as lcps
from lcpsolve.verify import lp as lps
from lcpsolve.verify.dominance import are_the_best_replies, dominates, is_best_reply
from lcpsolve.verify.game import MixtureCheck, checked_incentives, incentive, members
from lcpsolve.verify.index import index_at
from lcpsolve.verify.tree import checked_payoffs, payoffs_and_gains, quasi_perfect_limit

BOUNDS = [(0, None), (None, None), (-1, 1), (None, 1), (1, 2)]
PAIRS = [exact(each) for each in ([1, 0], [0, 1], ["1/2", "1/2"], ["1/3", "2/3"])]
NO_MIXTURES = [exact(each) for each in ([0, 0], [1, 1], [2, -1], ["3/2", "-1/2"], ["1/2", 0])]


def ours(vector):
    return rationals(np.array(vector, dtype=object))


def is_mixed(vector):
    return min(vector) >= 0 and sum(vector) == 1


def grid(n, entries=(-1, 0, 1, 2)):
    return map(np.array, product(entries, repeat=n))


def some_bounds(random, n):
    return [BOUNDS[k] for k in random.integers(len(BOUNDS), size=n)]


def is_within(x, bounds):
    return all(
        (low is None or low <= xi) and (high is None or xi <= high)
        for xi, (low, high) in zip(x, bounds, strict=True)
    )


def least(slopes, bounds):
    ends = [low if s > 0 else high for s, (low, high) in zip(slopes, bounds, strict=True) if s]
    return -np.inf if None in ends else np.dot(slopes[slopes != 0], ends)


@pytest.mark.parametrize("unit", [1, Fraction(1, 10**322), 10**307], ids=["1", "tiny", "huge"])
def test_rounding_hides_no_best_reply(unit):
    """All rows tie, though not in floats, until one of them gains next to nothing."""
    random = np.random.default_rng(0)
    for _ in range(10):
        weights = random.integers(1, 30, 4)
        y, A = exact(weights) / int(weights.sum()), exact(random.integers(-9, 10, (6, 4))) / 7
        A = (A - (A @ y)[:, None]) * unit
        own = ours([1, 0, 0, 0, 0, 0])
        assert list(incentive(ours(A), own, ours(y)).best_replies) == list(range(6))
        for row in range(1, 6):
            raised = A.copy()
            raised[row] += Fraction(unit, 10**40)
            found = incentive(ours(raised), own, ours(y))
            assert list(found.best_replies) == [row] and not found.is_best_response


def test_matrices_and_trees_pass_the_equilibria_and_nothing_else():
    random = np.random.default_rng(0)
    for _ in range(6):
        A, B = exact(random.integers(3, size=(2, 2, 2))) / 2
        game = lcpsolve.Game(A, B)
        sequences = sequences_of_matrices(game)
        for x, y in product(PAIRS + NO_MIXTURES, repeat=2):
            behaviour, truth = [[ours(x)], [ours(y)]], is_equilibrium(A, B, x, y)
            assert (checked_incentives(game, ours(x), ours(y)) is not None) == truth
            assert (checked_payoffs(sequences, behaviour) is not None) == truth
        for x, y in product(PAIRS, repeat=2):
            paid = [x @ A @ y, x @ B @ y]
            gains = [max(A @ y) - paid[0], max(x @ B) - paid[1]]
            found = payoffs_and_gains(sequences, [[ours(x)], [ours(y)]])
            assert fractions(np.array(found)).tolist() == [paid, gains]
            first = incentive(game.A, ours(x), ours(y))
            assert [first.payoff, first.gain] == list(ours([paid[0], gains[0]]))


def test_a_mixture_is_told_its_support_and_its_best_replies():
    A, B = exact(np.random.default_rng(0).integers(3, size=(2, 3, 3))) / 2
    checks = [MixtureCheck(lcpsolve.Game(A, B), player) for player in (0, 1)]
    mixtures = [[], []]
    for player, weights in product((0, 1), product((-1, 0, 1, 2), repeat=3)):
        found = checks[player](weights)
        assert (found is None) == (min(weights) < 0 or max(weights) == 0)
        if found:
            earned = (B.T, A)[player] @ (strategy := exact(weights) / sum(weights))
            assert members(found.support) == list(np.flatnonzero(weights))
            assert members(found.best_replies) == list(np.flatnonzero(earned == max(earned)))
            assert found.reply_payoff == max(earned)
            mixtures[player].append((found, strategy))
    for (first, x), (second, y) in product(mixtures[0][::2], mixtures[1][::2]):
        assert first.is_equilibrium_with(second) == is_equilibrium(A, B, x, y)


def test_only_the_supports_of_equilibria_have_an_index_and_the_indices_sum_to_one():
    random, seen = np.random.default_rng(0), set()
    supports = [each for k in (1, 2, 3) for each in combinations(range(3), k)]
    for _ in range(4):
        A, B = random.integers(100, size=(2, 3, 3)) + 60 * np.eye(3, dtype=int)
        game, found = lcpsolve.Game(A, B), {}
        for pair in product(supports, repeat=2):
            if (index := index_at(game, *(np.isin(range(3), each) for each in pair))) is not None:
                found[pair] = index
        truth = {tuple(tuple(np.flatnonzero(v)) for v in e) for e in extreme_equilibria(A, B)}
        assert not is_degenerate(A, B) and set(found) == truth and sum(found.values()) == 1
        seen |= {(len(rows), index) for (rows, _), index in found.items()}
        shrunk = lcpsolve.Game(exact(A) / 10**4, exact(B) / 10**4)
        for pair, index in found.items():
            assert index_at(shrunk, *(np.isin(range(3), each) for each in pair)) == index
    assert {(1, 1), (2, -1), (3, 1)} <= seen


@pytest.mark.parametrize(
    ("A", "strategy"),
    [([[1, 0], [1, 1]], [1, 0]), ([[1, 0], [1, 1]], [1, 1]), ([[1, 1], [1, 1]], [1, 1])],
    ids=["another best reply", "a weight of zero", "singular"],
)
def test_a_degenerate_equilibrium_has_no_index(A, strategy):
    assert index_at(lcpsolve.Game(A, np.eye(2, dtype=int)), strategy, strategy) is None


def test_dominance_and_best_replies_are_those_of_substitution():
    A, every = np.array([[4, 0], [0, 4], [1, 1], [2, 2]]), np.arange(4)
    for mix, row, kept in product(PAIRS + NO_MIXTURES, range(4), ([0], [1], [0, 1])):
        kept = np.array(kept)
        is_inside = is_mixed(mix) and set(np.flatnonzero(mix)) <= set(kept)
        beats, padded = mix @ A[:2] > A[row], ours([*mix, 0, 0])
        assert dominates(A, padded, row, kept, every[:2]) == (is_inside and all(beats))
        assert dominates(A, padded, row, every, kept) == (is_mixed(mix) and all(beats[kept]))
        for rows in every, every[1:]:
            is_best = row in rows and (A @ mix)[row] == max((A @ mix)[rows])
            assert is_best_reply(A, row, ours(mix), rows, kept) == (is_inside and is_best)
    for column, marked in product(grid(3, (0, 1)), grid(3, (False, True))):
        assert are_the_best_replies(column, marked) == all(marked == (column == max(column)))


@pytest.mark.parametrize("numbers", [ours, np.float64], ids=["exact", "float"])
def test_an_lcp_s_solutions_and_certificates_on_a_grid(numbers):
    random, verdicts = np.random.default_rng(0), set()
    for _ in range(20):
        M, q = random.integers(-1, 2, (2, 2)), random.integers(-2, 3, 2)
        lower, upper = zip(*(bounds := some_bounds(random, 2)), strict=True)
        lcp = lcpsolve.LCP(M, q, lower=lower, upper=upper)
        for v in grid(2):
            solves = solves_lcp(M, q, v, lower, upper)
            assert lcps.is_solution(lcp, numbers(v), lcps.slack(lcp, numbers(v))) == solves
            signs_hold = all(
                (low is None or y >= 0) and (high is None or y <= 0)
                for y, (low, high) in zip(v, bounds, strict=True)
            )
            refutes = bool(signs_hold and least(-v @ M, bounds) > v @ q)
            assert lcps.is_infeasibility_certificate(lcp, numbers(v)) == refutes
            verdicts.add((solves, refutes))
    assert len(verdicts) == 3


def test_no_short_proof_refutes_an_lcp_that_has_a_solution():
    leaves = [np.array([y]) for y in (-1, 0, 1)]
    branchings = [Branching(0, "lower"), Branching(0, "upper")]
    trees = [(b, *pair) for b in branchings for pair in product(leaves, repeat=2)]
    for slope, q in product((-1, 1), (-2, 0, 2)):
        lcp = lcpsolve.LCP([[slope]], [q], lower=-1, upper=1)
        assert not any(lcps.proves_no_solution(lcp, proof) for proof in trees)


@pytest.mark.parametrize(("sign", "bound"), [(1, "lower"), (-1, "upper")])
def test_a_proof_holds_only_whole_and_in_order(sign, bound):
    """w₀ = 1 holds z₀ at 0, where w₁ = z₀ - 1 is negative. The second LCP is its mirror image."""
    bounds = {"lower": None, "upper": None} | {bound: 0}
    bounds = {name: [each, each] for name, each in bounds.items()}
    lcp = lcpsolve.LCP([[0, 0], [1, 0]], [sign, -sign], **bounds)
    split, at_bound, off_bound = Branching(0, bound), np.array([0, sign]), np.array([-sign, 0])
    assert lcps.proves_no_solution(lcp, (split, at_bound, off_bound))
    assert lcps.proves_no_solution(lcp, (Branching(1, bound), *[split, at_bound, off_bound] * 2))
    other = "upper" if bound == "lower" else "lower"
    for wrong in [
        (),
        (at_bound,),
        (split, at_bound),
        (split, off_bound, at_bound),
        (split, at_bound, off_bound[:1]),
        (split, at_bound, off_bound, off_bound),
        (Branching(1, bound), at_bound, off_bound),
        *(
            (Branching(*step), *[split, at_bound, off_bound] * 2)
            for step in [(2, bound), (-1, bound), (0, other), (0, "middle")]
        ),
    ]:
        assert not lcps.proves_no_solution(lcp, wrong)


@pytest.mark.parametrize("numbers", [ours, np.float64], ids=["exact", "float"])
def test_an_lp_s_three_answers_on_a_grid(numbers):
    random, passed = np.random.default_rng(0), set()
    for trial in range(24):
        A, b, c = (random.integers(-1, 2, shape) for shape in ((2, 2), 2, 2))
        bounds, sense = some_bounds(random, 2), (-1) ** trial
        lp = lcpsolve.LinearProgram(c, A[:1], b[:1], A[1:], b[1:], bounds, maximize=sense < 0)
        feasible = []
        for v in grid(2):
            truth = is_within(v, bounds) and A[0] @ v <= b[0] and A[1] @ v == b[1]
            assert lps.is_feasible(lp, numbers(v)) == truth
            feasible += [v] * bool(truth)
            refutes = v[0] >= 0 and least(v @ A, bounds) > v @ b
            assert lps.is_infeasibility_certificate(lp, numbers(v)) == refutes
            passed |= {"infeasible"} if refutes else set()
        for x, v in product(feasible[:2], grid(2, (-1, 0, 1))):
            bound = least(sense * (c - v @ A), bounds) + sense * v @ b
            is_optimal = sense * v[0] <= 0 and bound == sense * c @ x
            assert lps.is_optimal(lp, numbers(x), numbers(v)) == is_optimal
            stays = is_within(x + 9 * v, bounds) and A[0] @ v <= 0 == A[1] @ v
            is_ray = stays and sense * c @ v < 0
            assert lps.is_unbounded_ray(lp, numbers(x), numbers(v)) == is_ray
            passed |= {name for name, holds in [("optimal", is_optimal), ("ray", is_ray)] if holds}
    assert passed == {"infeasible", "optimal", "ray"}


def test_an_lp_s_objective_and_reduced_costs():
    lp = lcpsolve.LinearProgram([3, 5], [[1, 2]], [4], [[1, -1]], [1], constant=7)
    assert lps.objective(lp, ours([2, 1])) == 18
    assert list(lps.reduced_costs(lp, ours([-1, 2]))) == [2, 9]


def test_crossed_bounds_need_no_weights():
    lp = lcpsolve.LinearProgram([1], [[1]], [5], bounds=(2, 1))
    assert lps.is_infeasibility_certificate(lp, ours([0]))


def test_a_case_at_both_bounds_of_a_variable_is_empty():
    """w₁ = -1 refutes any case, so only the first leaf, which proves nothing, is in question."""
    lcp = lcpsolve.LCP(np.zeros((2, 2), int), [0, -1], upper=[1, None])
    lower, upper = Branching(0, "lower"), Branching(0, "upper")
    nothing, y = np.array([0, 0]), np.array([0, 1])
    assert lcps.proves_no_solution(lcp, (lower, upper, nothing, y, y))
    assert not lcps.proves_no_solution(lcp, (lower, lower, nothing, y, y))


def test_plans_of_two_moves_are_judged_as_by_backward_induction():
    """One player stops, with one more forced move, or goes on, is paid, and chooses again."""
    choices = [Choice(0, range(1, 3)), Choice(2, range(3, 5)), Choice(1, range(5, 6))]
    almost = [np.array([[1, -2], [0, 2]]), np.array([[0, 2], [1, -2]])]
    for paid, first, second in product(grid(4, (0, 1)), (0, 1), (0, 1)):
        paid = paid * [2, 1, 1, 1]
        stop, on, *last = paid.tolist()
        terms = {(s, 0): tuple(ours([u, 0, 1])) for s, u in zip((5, 2, 3, 4), paid, strict=True)}
        sequences, worth = Sequences((choices, []), terms), [stop, on + max(last)]
        mixes = [list(ours(PAIRS[first])), list(ours(PAIRS[second])), list(ours([1]))]
        payoff = on + last[second] if first else stop
        assert payoffs_and_gains(sequences, [mixes, []]) == ((payoff, 0), (max(worth) - payoff, 0))

        top = np.pad(almost[first], ((0, 0), (0, 1)))
        below = [np.convolve(almost[first][1], each) for each in almost[second]]
        limit = quasi_perfect_limit(sequences, [np.vstack([top, *below, top[0]]), np.empty((0, 3))])
        is_best = worth[first] == max(worth) and last[second] == max(last)
        assert limit == ([mixes, []] if is_best else None)


def test_a_weight_too_small_for_floats_hides_no_best_reply():
    tiny, A = Fraction(1, 10**330), ours([[Fraction(1, 10**40), 0], [0, 10**300]])
    assert list(incentive(A, ours([1, 0]), ours([1 - tiny, tiny])).best_replies) == [1]
