"""The cycles in the literature, and how a run reports one."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ties import in_floats, traced
from truth import GAMES, exact

import lcpsolve
from lcpsolve.pivoting.rules.expand import Expand
from lcpsolve.pivoting.rules.first_row import FirstRow
from lcpsolve.solving.cycles import CycleDetector, shortest_period
from lcpsolve.study.families import hall_mckinnon_lp

BEALE = lcpsolve.read(GAMES / "beale.json")
HALL_MCKINNON = lcpsolve.read(GAMES / "hall-mckinnon.json")


def twentieths(low, high):
    return st.integers(low, high).map(lambda k: Fraction(k, 20))


def in_the_region(a, share, place):
    """b is a share of the largest that leaves room for μ, and μ takes a place in that room."""
    return hall_mckinnon_lp(a, share * a * (a + 1) / (a + 2), -share - place * (1 - share))


class QuickExpand(Expand):
    reset_interval = 60


def test_beale_cycles_under_first_row_and_has_optimum_minus_five_quarters():
    result = lcpsolve.solve(BEALE, rule="first-row", pricing="dantzig")
    assert (result.status, result.period) == ("cycled", 6)
    steps = "x1 s1, x2 s2, x3 x1, x4 x2, s1 x3, s2 x4"
    assert set(result.cycle) == {tuple(step.split()) for step in steps.split(", ")}
    assert lcpsolve.solve(BEALE).objective == Fraction(-5, 4)


def test_a_cycle_is_found_in_floats_too():
    result = in_floats(lcpsolve.read(GAMES / "kostreva.json"), "first-row")
    assert (result.status, result.period) == ("cycled", 6)


def test_beale_s_tableaux_are_those_of_the_textbooks():
    """Reduced costs, then the rows in which x₁ … x₄ and s₁, s₂ move, in either order."""
    printed = [
        "-3/4 20 -1/2 6 0 0 0; 1/4 -8 -1 9 1 0 0; 1/2 -12 -1/2 3 0 1 0; 0 0 1 0 0 0 1",
        "0 -4 -7/2 33 3 0 0; 1 -32 -4 36 4 0 0; 0 4 3/2 -15 -2 1 0; 0 0 1 0 0 0 1",
        "0 0 -2 18 1 1 0; 1 0 8 -84 -12 8 0; 0 1 3/8 -15/4 -1/2 1/4 0; 0 0 1 0 0 0 1",
        "1/4 0 0 -3 -2 3 0; -3/64 1 0 3/16 1/16 -1/8 0; 1/8 0 1 -21/2 -3/2 1 0;"
        " -1/8 0 0 21/2 3/2 -1 1",
        "-1/2 16 0 0 -1 1 0; -5/2 56 1 0 2 -6 0; -1/4 16/3 0 1 1/3 -2/3 0; 5/2 -56 0 0 -2 6 1",
        "-7/4 44 1/2 0 0 -2 0; 1/6 -4 -1/6 1 0 1/3 0; -5/4 28 1/2 0 1 -3 0; 0 0 1 0 0 0 1",
    ]
    costs, seen = exact([*BEALE.c, 0, 0, 0, 0, 0]), []
    shown = [0, 1, 2, 3, 6, 7, 8]  # Variables 4 and 5 are the standard form's spare columns.

    class Recording(FirstRow):
        def choose(self, basis, *pivot):
            rows = exact([basis.column(j) for j in shown]).T
            seen.append((list(costs[shown] - costs[basis.basic] @ rows), set(map(tuple, rows))))
            return super().choose(basis, *pivot)

    lcpsolve.solve(BEALE, rule=Recording)
    tableaux = [exact([row.split() for row in each.split(";")]) for each in printed]
    expected = [(list(each[0]), set(map(tuple, each[1:]))) for each in tableaux]
    assert seen[:7] == [*expected, expected[0]]


@pytest.mark.parametrize("rule", ["largest-pivot", "expand"])
def test_hall_and_mckinnon_s_example_cycles_and_is_unbounded(rule):
    result = lcpsolve.solve(HALL_MCKINNON, rule=rule)
    assert (result.status, result.period) == ("cycled", 6)
    assert lcpsolve.solve(HALL_MCKINNON).status == "unbounded"


def test_their_second_example_cycles_under_steepest_edge():
    A = [*HALL_MCKINNON.A_ub, [0, -20, 156, 8]]
    lp = lcpsolve.LinearProgram(["-1", "-1.75", "12.25", "0.5"], A, [0, 0, 1])
    result = lcpsolve.solve(lp, rule="largest-pivot", pricing="steepest-edge")
    assert (result.status, result.period) == ("cycled", 6)
    assert lcpsolve.solve(lp, pricing="steepest-edge").status == "unbounded"


@given(twentieths(1, 19), twentieths(1, 19), twentieths(1, 19))
def test_their_whole_family_cycles_under_largest_pivot(a, share, place):
    assert lcpsolve.solve(in_the_region(a, share, place), rule="largest-pivot").period == 6


@settings(max_examples=25)
@given(twentieths(1, 10), twentieths(1, 19), twentieths(1, 19))
def test_expand_cycles_for_ever_up_to_one_half(a, share, place):
    assert lcpsolve.solve(in_the_region(a, share, place), rule=QuickExpand).period == 6


@given(twentieths(11, 19), twentieths(1, 19), twentieths(1, 19))
def test_expand_escapes_above_one_half(a, share, place):
    assert lcpsolve.solve(in_the_region(a, share, place), rule="expand").status == "unbounded"


def test_expand_escapes_later_from_a_larger_starting_tolerance():
    lp = in_the_region(Fraction(11, 20), Fraction(1, 2), Fraction(1, 2))
    rules = [type("Expand", (Expand,), {"head_start": start}) for start in (1, 100, 10_000)]
    pivots = [lcpsolve.solve(lp, rule=rule).pivots for rule in rules]
    assert pivots[0] < pivots[1] < pivots[2]


@pytest.mark.parametrize(
    ("M", "period", "status"),
    [
        ([[1, 2, 0], [0, 1, 2], [2, 0, 1]], 6, "solved"),
        ([[1, -1, 3], [2, -1, 3], [-1, -2, 0]], 4, "infeasible"),
    ],
)
def test_kostreva_s_lcps_cycle_without_a_tie_rule(M, period, status):
    assert lcpsolve.solve_lcp(M, [-1, -1, -1], rule="first-row").period == period
    assert lcpsolve.solve_lcp(M, [-1, -1, -1]).status == status


def test_wolfe_1963_cycles_in_lemke_howson_and_the_anchored_rule_does_not():
    game = lcpsolve.read(GAMES / "wolfe-cycles.json")
    result, pivots = traced(game, "wolfe-1963", label=0)
    assert (result.status, result.period) == ("cycled", 6)
    assert pivots[-6:] == list(result.cycle) == pivots[-12:-6]
    assert lcpsolve.solve(game, rule="wolfe", label=0).status == "solved"


def test_wolfe_1963_cycles_in_lemke_and_the_anchored_rule_does_not():
    M, q = np.array([[1, 1, 2, 2], [1, 1, 2, 2], [0, 2, 1, 0], [0, 0, 1, 1]]), [-1, -2, -2, -1]
    assert lcpsolve.solve_lcp(M, q, rule="wolfe-1963").status == "cycled"
    assert lcpsolve.solve_lcp(M, q, rule="wolfe", method="lemke").status == "solved"


@given(st.integers(0, 50), st.integers(1, 50))
def test_the_detector_meets_the_same_state_again_one_period_later(lead_in, period):
    detector = CycleDetector()
    states = [*range(-lead_in, 0), *(k % period for k in range(400))]
    first, second, *_ = (k for k, state in enumerate(states) if detector.repeats(state))
    assert second - first == period


def test_a_lap_is_cut_to_its_shortest_period():
    assert shortest_period("abcabc") == tuple("abc")
    assert shortest_period("abca") == tuple("abca")
