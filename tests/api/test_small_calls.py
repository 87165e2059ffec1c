"""One compiled call gives what the plan would, and leaves all else to it."""

import numpy as np
import pytest
from hypothesis import given, settings
from ties import seeds

import lcpsolve
from lcpsolve.api.small_calls import small_game, small_lcp


@settings(max_examples=30)
@given(seeds)
def test_a_small_game_takes_the_path_of_its_plan(seed):
    random = np.random.default_rng(seed)
    A, B = random.integers([3, 1000][seed % 2], size=(2, *random.integers(1, 9, 2))) / 4
    B = -A if seed % 5 == 0 else B
    quick, planned = small_game(A, B, {}), lcpsolve.solve(lcpsolve.Game(A, B))
    assert (quick.pivots, quick.route) == (planned.pivots, planned.route)
    assert np.allclose(
        [*quick.x, *quick.y, *quick.payoffs], [*planned.x, *planned.y, *planned.payoffs]
    )
    assert (A @ quick.y).max() <= quick.x @ A @ quick.y + 1e-9


@settings(max_examples=30)
@given(seeds)
def test_a_small_lcp_ends_where_exact_pivoting_does(seed):
    random = np.random.default_rng(seed)
    n = random.integers(1, 9)
    M, q = random.integers(1, 4, (n, n)) / 2, random.integers(-2, 2, n) / 2
    quick, exact = small_lcp(M, q, {}), lcpsolve.solve_lcp(M, q, exact=True)
    assert quick.pivots == exact.pivots and np.allclose(quick.z, exact.z.astype(float))
    assert np.allclose(quick.w, M @ quick.z + q)


def test_any_layout_is_read_as_it_is_meant():
    M, q = np.array([[2.0, 1, 9], [0, 1, 9]])[:, :2], np.array([-3.0, 9, -1])[::2]
    frozen = np.asfortranarray(M)
    frozen.flags.writeable = False
    assert list(small_lcp(M, q, {}).z) == list(small_lcp(frozen, q, {}).z) == [1, 1]


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", [(0, 0), (1, 1), (1, 0)])
def test_what_is_not_finite_is_left_for_the_usual_error(bad, place):
    spoilt, good = np.eye(2), np.eye(2)
    spoilt[place] = bad
    assert small_game(spoilt, good, {}) is small_game(good, spoilt, {}) is None
    assert small_lcp(spoilt, np.ones(2), {}) is small_lcp(good, spoilt[place[0]], {}) is None


@pytest.mark.parametrize("options", [{"exact": True}, {"rule": "lex"}, {"max_pivots": 0}])
def test_options_and_rays_go_to_the_plan(options):
    assert small_lcp(np.eye(2), -np.ones(2), options) is None
    assert small_lcp(-np.eye(2), -np.ones(2), {}) is None
