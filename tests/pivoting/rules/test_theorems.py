"""What the papers prove, pivot for pivot on degenerate problems."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ties import degenerate_lps, games, general_lps, in_floats, lcps, traced

import lcpsolve
from lcpsolve.model.numbers import rationals
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.rules.catalog import RULES

LEXICOGRAPHIC = ["lex", "wolfe", "lex-matrix"]
FINITE_ON_LPS = [name for name, rule in RULES.items() if rule.finite_on_lps]


def observed(name, look):
    """The named rule, with `look(rule, basis, anchor)` called before each of its choices."""

    class Observed:
        def __init__(self, basis, anchor):
            self.rule, self.anchor = RULES[name].start(basis, anchor), anchor

        def choose(self, basis, *pivot):
            look(self.rule, basis, self.anchor)
            return self.rule.choose(basis, *pivot)

    return replace(RULES[name], start=Observed, compiled=False)


def perturbed_rows(basis, anchor):
    return np.column_stack([basis.values, *map(basis.column, anchor)])


@given(degenerate_lps() | general_lps())
def test_the_three_lexicographic_rules_agree_on_lps(lp):
    first, *others = (traced(lp, rule)[1] for rule in LEXICOGRAPHIC)
    assert others == [first, first]


@given(lcps(entries=(-1, 0, 1, 2)) | lcps())
def test_the_three_lexicographic_rules_agree_on_lcps(lcp):
    first, *others = (traced(lcp, rule, method="lemke")[1] for rule in LEXICOGRAPHIC)
    assert others == [first, first]


@given(games(largest=6))
def test_the_three_lexicographic_rules_agree_on_games(game):
    for label in range(sum(game.shape)):
        first, *others = (traced(game, rule, label=label)[1] for rule in LEXICOGRAPHIC)
        assert others == [first, first]


@settings(max_examples=200)
@given(degenerate_lps() | general_lps())
def test_wolfe_1963_is_the_generalised_rule_and_goes_no_deeper_than_m_plus_one(lp):
    assert traced(lp, "wolfe-1963")[1] == traced(lp, "lex-generalized")[1]
    pivots = []
    lcpsolve.solve(lp, rule="wolfe-1963", on_pivot=pivots.append)
    m = len(lp.b_ub) + len(lp.b_eq) + np.isfinite(lp.upper.astype(float)).sum()
    # Our markers count from 0, so a depth of m + 1 is a marker of m.
    assert all(marker <= m for pivot in pivots for marker in pivot.markers.values())


@given(games() | lcps() | degenerate_lps() | general_lps())
def test_markers_point_at_the_first_entries_of_lexicographically_positive_rows(problem):
    def look(rule, basis, anchor):
        for i, row in enumerate(perturbed_rows(basis, anchor)):
            first = np.flatnonzero(row)[0]
            assert row[first] > 0
            assert rule.markers[i] == first
            assert first == 0 or rule.leading[i] == row[first]

    assert lcpsolve.solve(problem, rule=observed("wolfe", look)).status.answered


@pytest.mark.parametrize("name", LEXICOGRAPHIC)
@given(degenerate_lps())
def test_the_value_vector_strictly_improves(name, lp):
    costs, vectors = rationals(np.concatenate([lp.c, np.zeros(20, int)])), []

    def look(rule, basis, anchor):
        vectors.append(tuple(costs[basis.basic] @ perturbed_rows(basis, anchor)))

    lcpsolve.solve(lp, rule=observed(name, look))
    assert vectors == sorted(set(vectors), reverse=True)


@given(degenerate_lps())
def test_gutnik_s_estimates_are_the_lowest_powers_of_positive_polynomials(lp):
    def look(rule, basis, anchor):
        for estimate, row in zip(rule.estimates, perturbed_rows(basis, rule.sequence), strict=True):
            powers = np.flatnonzero(row)
            assert estimate == powers[0] if len(powers) else estimate > len(row)
            assert len(powers) == 0 or row[powers[0]] > 0

    assert lcpsolve.solve(lp, rule=observed("gutnik", look)).status.answered


@pytest.mark.parametrize("rule", FINITE_ON_LPS)
@settings(max_examples=30)
@given(degenerate_lps() | general_lps())
def test_every_finite_rule_settles_an_lp_as_lex_does(rule, lp):
    ours, reference = lcpsolve.solve(lp, rule=rule), lcpsolve.solve(lp)
    assert (ours.status, ours.objective) == (reference.status, reference.objective)


@pytest.mark.parametrize("rule", RULES)
@settings(max_examples=10)
@given(st.integers(0, 100), st.booleans())
def test_every_rule_runs_on_both_float_bases(rule, seed, is_sparse):
    lp = lcpsolve.generate("degenerate-lp", 12, seed)
    stored = lcpsolve.LinearProgram(lp.c, sparse(lp.A_ub) if is_sparse else lp.A_ub, lp.b_ub)
    assert in_floats(stored, rule).objective == pytest.approx(float(lcpsolve.solve(lp).objective))


@pytest.mark.parametrize("rule", ["lex", "wolfe"])
class TestCompiledRunsAgreeWithExactOnes:
    @given(game=games(largest=7))
    def test_lemke_howson(self, rule, game):
        for label in range(sum(game.shape)):
            truth = lcpsolve.solve(game, rule=rule, label=label)
            ours = in_floats(game, rule, label=label)
            assert ours.pivots == truth.pivots
            assert np.allclose([*ours.x, *ours.y], np.array([*truth.x, *truth.y], dtype=float))

    @given(lcp=lcps(largest=8, entries=(1, 1, 2, 3)))
    def test_lemke(self, rule, lcp):
        truth, ours = lcpsolve.solve(lcp, rule=rule), in_floats(lcp, rule)
        assert ours.pivots == truth.pivots
        assert np.allclose(ours.z, truth.z.astype(float))

    @given(lp=degenerate_lps())
    def test_simplex(self, rule, lp):
        # Least-index pricing is the one that scaling cannot change.
        truth = lcpsolve.solve(lp, rule=rule, pricing="least-index")
        ours = in_floats(lp, rule, pricing="least-index")
        assert (ours.status, ours.pivots) == (truth.status, truth.pivots)
        assert np.allclose(ours.x, truth.x.astype(float))


@given(games(largest=7) | games(largest=7, entries=range(1000)))
def test_guarded_floats_take_the_exact_path(game):
    for label in range(sum(game.shape)):
        truth, ours = lcpsolve.solve(game, label=label), in_floats(game, exact=True, label=label)
        assert (ours.pivots, [*ours.x, *ours.y]) == (truth.pivots, [*truth.x, *truth.y])
