from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import workloads
from hypothesis import given, settings
from hypothesis import strategies as st
from ties import floats_first, lcps, seeds
from truth import exact, lcp_has_solution, solves_lcp

import lcpsolve
from lcpsolve.lcp.routes import search

general_lcps = lcps(largest=4, entries=(-2, -1, 0, 1, 2))
BOUNDS = [(0, None), (None, None), (-1, 1), (None, 2), (1, 1), (0, 2), (-2, None)]


def residual(M, q, z):
    return abs(np.minimum(z, M @ z + q)).max() / abs(q).max()


def positive_definite(n, seed=0):
    random = np.random.default_rng(seed)
    X = random.standard_normal((n, n))
    return X @ X.T / n + np.eye(n) / 10, random.standard_normal(n)


def redundant_contacts(n, seed):
    """Rank n/3, with masses of very different sizes, and rounded as a file would be."""
    random = np.random.default_rng(seed)
    J = random.standard_normal((n, n // 3)) * (random.random((n, n // 3)) < 0.2)
    M = (J * 10.0 ** random.integers(-1, 5, n // 3)) @ J.T
    z, w = random.random((2, n)) * (np.arange(n) % 3 == np.array([[0], [1]]))
    rounded = np.vectorize(lambda entry: float(f"{entry:.11e}"))
    return rounded(M), rounded(w - M @ z)


@settings(max_examples=150)
@given(general_lcps)
def test_a_general_lcp_is_settled_as_brute_force_settles_it(lcp):
    result = lcpsolve.solve(lcp)
    assert (result.status == "solved") == lcp_has_solution(lcp.M, lcp.q)
    if result.status == "solved":
        assert solves_lcp(lcp.M, lcp.q, result.z)
        assert list(result.w) == list(lcp.M @ result.z + lcp.q)
    elif result.status == "infeasible":
        y = result.certificate
        assert all(y >= 0) and all(y @ lcp.M <= 0) and y @ lcp.q < 0
    else:
        assert result.status == "no_solution"
        assert lcpsolve.linprog(0 * lcp.q, -lcp.M, lcp.q).status == "optimal"


@settings(max_examples=100)
@given(lcps(largest=3, entries=(-2, -1, 0, 1, 2)), st.data())
def test_a_bounded_lcp_is_settled_as_brute_force_settles_it(lcp, data):
    lower, upper = zip(*(data.draw(st.sampled_from(BOUNDS)) for _ in lcp.q), strict=True)
    result = lcpsolve.solve_lcp(lcp.M, lcp.q, lower=lower, upper=upper)
    assert result.status.answered
    assert (result.status == "solved") == lcp_has_solution(lcp.M, lcp.q, lower, upper)
    assert result.z is None or solves_lcp(lcp.M, lcp.q, result.z, lower, upper)
    bounded = lcpsolve.LCP(lcp.M, lcp.q, lower=lower, upper=upper)
    assert floats_first(bounded)[0].status == result.status


@given(general_lcps, st.booleans(), st.sampled_from(["auto", "lemke"]))
def test_the_float_route_reaches_the_same_status(lcp, exact_wanted, method):
    ours = floats_first(lcp, exact_wanted, method=method)[0]
    assert ours.status == lcpsolve.solve(lcp, method=method).status


@given(general_lcps, seeds)
def test_a_poor_start_never_changes_the_status(lcp, seed):
    guess = np.random.default_rng(seed).integers(-1, 3, len(lcp.q))
    result = lcpsolve.solve(lcp, start=guess)
    assert result.status == lcpsolve.solve(lcp).status
    assert result.z is None or solves_lcp(lcp.M, lcp.q, result.z)


def test_z0_wins_its_tie():
    result = lcpsolve.solve_lcp([[2, 1], [1, 0]], [-2, -1], method="lemke")
    assert (result.status, list(result.z)) == ("solved", [1, 0])


@pytest.mark.parametrize(
    ("M", "q", "status", "pivots"),
    [(2, -1, "solved", 2), (-1, 3, "solved", 0), (0, 0, "solved", 0), (-1, -1, "ray", 1)],
)
def test_one_dimension(M, q, status, pivots):
    result = lcpsolve.solve_lcp([[M]], [q], method="lemke")
    assert (result.status, result.pivots) == (status, pivots)


def test_tiny_entries_are_no_ray():
    result = lcpsolve.solve_lcp(np.array([[2, 1], [1, 2]]) * 1e-8, [-1, -1])
    assert list(result.z) == pytest.approx([1e8 / 3] * 2)


def test_the_covering_vector_steers_the_path_and_must_cover():
    M, q = [[1, 2], [2, 1]], [-1, -1]
    assert list(lcpsolve.solve_lcp(M, q, covering=[1, 2]).z) == [1, 0]
    assert list(lcpsolve.solve_lcp(M, q, covering=[2, 1]).z) == [0, 1]
    assert list(lcpsolve.solve_lcp(M, [-1, 0], covering=[1, 0]).z) == [1, 0]
    with pytest.raises(lcpsolve.InputError, match=r"covering\[1\] must be positive"):
        lcpsolve.solve_lcp(M, q, covering=[1, 0])


def test_the_complete_search_has_a_stated_limit(monkeypatch):
    monkeypatch.setattr(search, "SEARCH_PIVOTS", 0)
    assert lcpsolve.solve_lcp([[0, 1], [0, 1]], [-2, -1]).status == "pivot_limit"


@settings(max_examples=15)
@given(seeds, st.booleans())
def test_nearly_singular_problems_in_any_units(seed, rescaled):
    M, q = redundant_contacts(90, seed)
    if rescaled:
        rows, columns = 10.0 ** np.random.default_rng(seed).uniform(-5, 5, (2, 90))
        M, q = M * rows[:, None] * columns, q * rows
    result = lcpsolve.solve_lcp(M, q)
    assert residual(M, q, result.z) <= 1e-9
    assert result.residual <= 1e-9 * abs(q).max()


def test_a_large_infeasible_lcp_in_floats_has_a_certificate():
    X = np.random.default_rng(0).integers(-3, 4, (40, 10)).astype(float)
    X[-1] = -X[:-1].sum(axis=0)
    result = lcpsolve.solve_lcp(M := X @ X.T, q := -np.ones(40))
    y = result.certificate / result.certificate.max()
    assert min(y) >= 0 and max(y @ M) < 1e-9 and y @ q <= -1


@pytest.mark.parametrize("rule", [None, "lex", "wolfe"])
def test_a_large_exact_answer_holds_by_substitution(rule):
    M, q = (np.round(each * 100).astype(int) for each in positive_definite(40))
    assert solves_lcp(M, q, lcpsolve.solve_lcp(M, q, rule=rule).z)


def test_floats_mean_the_decimals_that_print_them():
    assert list(lcpsolve.solve_lcp([[0.3]], [-0.1], exact=True).z) == [Fraction(1, 3)]


def test_numbers_beyond_the_floats_are_solved_exactly():
    M, q = exact(np.eye(25, dtype=int)) * 10**400, [-1] * 25
    assert list(lcpsolve.solve_lcp(M, q).z) == [Fraction(1, 10**400)] * 25


@pytest.mark.parametrize("bounds", [{}, {"lower": -0.3, "upper": 0.7}])
def test_a_warm_start_takes_a_tenth_of_the_pivots(bounds):
    M, q = positive_definite(200)
    moved = q * (1 + np.random.default_rng(1).standard_normal(200) / 100)
    first, cold = (lcpsolve.solve_lcp(M, each, **bounds) for each in (q, moved))
    for start in first, first.z + 1e-4:
        warm = lcpsolve.solve_lcp(M, moved, start=start, **bounds)
        assert warm.pivots <= cold.pivots / 10
        assert np.allclose(warm.z, cold.z)


def test_a_warm_start_at_distant_bounds_keeps_them():
    q, *J = np.random.default_rng(0).standard_normal((31, 60))
    M = np.transpose(J) @ J
    first = lcpsolve.solve_lcp(M, q, lower=-1e3, upper=1e3)
    assert abs(first.z).max() == 1e3
    assert lcpsolve.solve_lcp(M, q, lower=-1e3, upper=1e3, start=first).pivots <= first.pivots / 10


def test_a_singular_start_costs_only_time():
    M, q = redundant_contacts(60, 0)
    assert residual(M, q, lcpsolve.solve_lcp(M, q, start=np.full(60, 1e6)).z) <= 1e-9


@pytest.mark.parametrize("form", [scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_a_sparse_lcp_is_never_made_dense(form, monkeypatch):
    line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(25, 25))
    M, q = form(scipy.sparse.kronsum(line, line)), np.random.default_rng(0).standard_normal(625)
    monkeypatch.delattr("lcpsolve.model.sparse.SparseMatrix.toarray")
    assert residual(M, q, lcpsolve.solve_lcp(M, q).z) <= 1e-12
    boxed = lcpsolve.solve_lcp(M, q, upper=1).z
    assert np.allclose(boxed, np.clip(boxed - (M @ boxed + q), 0, 1))


@given(seeds, st.sampled_from([0, -np.inf]))
def test_a_small_float_lcp_that_is_singular_up_to_rounding_is_solved(seed, lower):
    random = np.random.default_rng(seed)
    J = random.standard_normal((6, 3))
    M = J @ J.T
    result = lcpsolve.solve_lcp(M, q := -M @ random.random(6), lower=lower)
    assert abs(np.minimum(result.z - lower, M @ result.z + q)).max() <= 1e-9 * abs(q).max()


def test_an_answer_that_no_float_holds_is_refused():
    with pytest.raises(lcpsolve.InputError, match="range of floats"):
        lcpsolve.solve_lcp([[1e-300]], [-1e300])


@given(seeds)
def test_a_bound_that_stands_for_infinity_costs_no_accuracy(seed):
    random = np.random.default_rng(seed)
    J = random.standard_normal((6, 3))
    M = J @ J.T
    result = lcpsolve.solve_lcp(M, q := -M @ random.random(6), lower=-1e20, upper=1e20)
    assert abs(M @ result.z + q).max() <= 1e-9 * abs(q).max()


@pytest.mark.parametrize("reach", [1e2, 1e4, 1e8])
def test_a_wide_box_costs_a_nearly_singular_problem_no_accuracy(reach):
    M, q = np.ones((12, 12)) + 1e-10 * np.eye(12), -np.ones(12)
    z = lcpsolve.solve_lcp(M, q, lower=-reach).z
    assert abs(np.minimum(z + reach, M @ z + q)).max() <= 1e-9


def test_a_box_at_rest_needs_no_pivot():
    result = lcpsolve.solve_lcp(positive_definite(20)[0], np.zeros(20), lower=-1, upper=1)
    assert (result.pivots, result.z.any()) == (0, False)


def test_a_distant_bound_still_binds():
    assert list(lcpsolve.solve_lcp([[1.0]], [-1e12], upper=1e10).z) == [1e10]


@pytest.mark.parametrize("method", ["auto", "lemke"])
@pytest.mark.parametrize("exact_wanted", [True, False])
@pytest.mark.parametrize("n", [1, 30, 100])
def test_a_start_chooses_among_solutions(n, exact_wanted, method):
    """Each zᵢ may be 0 or 1."""
    M, q, wanted = -np.eye(n), np.ones(n), 1.0 * (np.arange(n) % 3 == 0)
    for start in wanted, 0.9 * wanted + 0.01:
        result = lcpsolve.solve_lcp(M, q, start=start, exact=exact_wanted, method=method)
        assert list(result.z) == list(wanted)


def test_a_start_chooses_at_the_zero_lower_bound():
    problem = workloads.zero_bound(12)
    assert not lcpsolve.solve_lcp(**problem).z.any()
    z = lcpsolve.solve_lcp(**problem, start=np.ones(12)).z
    assert z.any() and workloads.residual(problem, z) <= 1e-9
    assert lcpsolve.solve_lcp(**problem, start=z).z == pytest.approx(z)


def test_a_start_that_is_a_solution_is_kept_though_its_basis_is_singular():
    assert list(lcpsolve.solve_lcp([[1, 1], [1, 1]], [-2, -2], start=[1, 1]).z) == [1, 1]
