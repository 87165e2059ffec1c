import sys

import numpy as np
import pytest
from flint import fmpq
from truth import GAMES

import lcpsolve
from lcpsolve.study.families import FAMILIES
from lcpsolve.study.memory import weight

THREE = ["lex", "wolfe", "lex-matrix"]


@pytest.mark.parametrize("exact", [True, False])
def test_the_matrix_grows_as_m_squared_and_the_marker_column_as_m(exact):
    runs = lcpsolve.compare(rules=THREE, family="degenerate-lp", sizes=[15, 30], exact=exact)
    lex, wolfe, matrix = (runs[k::3] for k in range(3))
    assert [run.rule_bytes for run in lex] == [0, 0]
    assert wolfe[1].rule_bytes / wolfe[0].rule_bytes == pytest.approx(2, rel=0.1)
    assert matrix[1].rule_bytes / matrix[0].rule_bytes == pytest.approx(4, rel=0.1)
    assert lex[1].pivots == wolfe[1].pivots == matrix[1].pivots
    assert lex[1].tie_solves > wolfe[1].tie_solves > matrix[1].tie_solves == 0
    assert all(run.peak_bytes > run.rule_bytes and not run.retried for run in runs)


def test_the_counts_are_those_of_the_trace():
    lp, pivots = lcpsolve.generate("degenerate-lp", 15), []
    lcpsolve.solve(lp, rule="wolfe", on_pivot=pivots.append)
    (run,) = lcpsolve.compare(lp, ["wolfe"])
    assert run.pivots == len(pivots)
    assert run.degenerate_pivots == sum(pivot.step == 0 for pivot in pivots)
    assert run.deepest_marker == max(k for pivot in pivots for k in pivot.markers.values())


def test_by_default_every_defined_rule_runs():
    statuses = {run.rule: run.status for run in lcpsolve.compare(GAMES / "wolfe-cycles.json")}
    assert len(statuses) == 8
    assert (statuses["wolfe-1963"], statuses["wolfe"]) == ("cycled", "solved")


def test_big_integers_are_weighed_with_their_digits():
    small, large = (np.array([fmpq(number)], dtype=object) for number in (1, 2**8000))
    assert weight(small) == (8 + sys.getsizeof(fmpq(1)), 0)
    assert weight(large).total - weight(small).total == weight(large).native > 1000


def test_a_large_array_is_weighed_by_a_sample():
    numbers = [fmpq(2 ** (k % 200)) for k in range(30_000)]
    assert weight(np.array(numbers)).total == pytest.approx(
        8 * len(numbers) + weight(tuple(numbers)).total, rel=0.02
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_seeded_and_solvable(family):
    first, again = (lcpsolve.solve(lcpsolve.generate(family, 6, seed=3)) for _ in range(2))
    assert first.status.answered and repr(first) == repr(again)


def test_seeds_differ_and_hall_mckinnon_problems_cycle():
    assert not np.array_equal(*(lcpsolve.generate("random", 3, seed).A for seed in (0, 1)))
    for seed in range(5):
        lp = lcpsolve.generate("hall-mckinnon", seed=seed)
        assert lcpsolve.solve(lp, rule="largest-pivot").period == 6


@pytest.mark.parametrize(
    ("family", "size"), [("morris", 5), ("random", 0), ("random", 10**6), ("x", 2)]
)
def test_a_bad_family_or_size_is_refused(family, size):
    with pytest.raises(lcpsolve.InputError, match=r"size|family"):
        lcpsolve.generate(family, size)
