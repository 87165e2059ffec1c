"""`start=result` uses again what is known of M, and never at the cost of a right answer."""

import copy
import gc
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse as sp
import workloads

import lcpsolve
from lcpsolve.lcp.kept import Kept
from lcpsolve.lcp.sparse_blocks import SparseBlocks
from lcpsolve.lcp.time_step import ROUTE

pytestmark = pytest.mark.usefixtures("compiled")


def march(problem, steps):
    result = None
    for _ in range(steps):
        result = lcpsolve.solve_lcp(**problem | {"start": result})
        assert workloads.residual(problem, result.z) < 1e-9
        problem = problem | {"q": -result.z}
    return result


@pytest.mark.parametrize("form", [sp.csr_matrix, sp.csc_array, sp.coo_array, sp.dia_array])
@pytest.mark.parametrize("change", [dict, workloads.with_fixed_end])
def test_a_put_agrees_with_a_banded_loop(form, change):
    problem = change(workloads.american_put(400))
    result = march(problem | {"M": form(problem["M"])}, 20)
    assert result.route == ROUTE
    assert result.z == pytest.approx(workloads.march_banded(problem, 20), abs=1e-9)


@pytest.mark.parametrize("n", [1, 2, 40, 65, 301])
@pytest.mark.parametrize("order", "CF")
def test_drifting_loads_agree_with_a_dense_loop(n, order):
    M, loads = workloads.drifting_loads(n, 300)
    M, result = np.array(M, order=order), None
    for q in loads[::5]:
        result = lcpsolve.solve_lcp(M, q, start=result)
    assert result.route == ROUTE
    assert result.z == pytest.approx(workloads.march_dense(M, loads[::5]), abs=1e-9)


@pytest.mark.parametrize("reach", [1, 2, 12, 13])
def test_moving_bounds_of_every_kind(reach):
    rng, n, result = np.random.default_rng(reach), 350, None
    M = sp.diags(list(rng.uniform(-1, 1, 2 * reach + 1)), range(-reach, reach + 1), (n, n))
    M, (q, drift) = (M + 3 * reach * sp.eye(n)).tocsr(), rng.normal(size=(2, n))
    lower, upper = (
        np.resize([0, -np.inf, -0.1, 0.2, -np.inf], n),
        np.resize([9, 0, 0.1, 0.2, np.inf], n),
    )
    for t in np.linspace(0, 1, 12):
        problem = {"M": M, "q": q + t * drift, "lower": lower - t / 9, "upper": upper - t / 9}
        result = lcpsolve.solve_lcp(**problem, start=result)
        assert workloads.residual(problem, result.z) < 1e-12
    assert (result.route == ROUTE) == (reach <= 12)


@pytest.mark.parametrize(
    "make", [workloads.boxed_contacts, workloads.american_put, workloads.membrane]
)
def test_a_matrix_that_is_changed_in_place(make):
    problem, result = make(30), None
    for _ in range(4):
        result = lcpsolve.solve_lcp(**problem, start=result)
        assert workloads.residual(problem, result.z) < 1e-9
        entries = problem["M"].data if sp.issparse(problem["M"]) else problem["M"]
        entries *= 1.5


def test_a_grid_is_analysed_once(monkeypatch):
    made, init = [], SparseBlocks.__init__
    monkeypatch.setattr(SparseBlocks, "__init__", lambda *given: made.append(init(*given)))
    problem = workloads.heston_put(40, 20)
    march(problem, 6)
    assert len(made) == 2  # For the first step, which has no start, and for all the others.


def test_friction_goes_to_the_other_routes():
    first, last = (workloads.box_stack(3, push=0.05, seed=seed) for seed in (0, 1))
    result = None
    for share in np.linspace(0, 1, 20):
        problem = first | {"q": first["q"] + share * (last["q"] - first["q"])}
        result = lcpsolve.solve_lcp(**problem, start=result)
        assert workloads.residual(problem, result.z) < 1e-9


def warm(M, q):
    result = lcpsolve.solve_lcp(M, q)
    for _ in range(2):
        result = lcpsolve.solve_lcp(M, q, start=result)
    return result


def test_a_small_matrix_that_keeps_changing_is_not_copied():
    M, loads = workloads.drifting_loads(8, 5)
    result = None
    for step, q in enumerate(loads):
        problem = {"M": M + step * np.eye(8), "q": q}
        result = lcpsolve.solve_lcp(**problem, start=result)
        assert result._slot is None and workloads.residual(problem, result.z) < 1e-9


def test_a_small_matrix_that_changes_outside_its_last_row_is_solved_as_it_is():
    M, loads = workloads.drifting_loads(8, 6)
    result = warm(M, loads[0])
    for q in loads:
        M[0, 0] += 1
        result = lcpsolve.solve_lcp(M, q, start=result)
        assert result.route != ROUTE and workloads.residual({"M": M, "q": q}, result.z) < 1e-9


def test_a_small_matrix_gets_factors_only_when_it_comes_again():
    M, loads = workloads.drifting_loads(8, 3)
    result = warm(M, loads[0])
    assert result.route != ROUTE
    assert lcpsolve.solve_lcp(M, loads[1], start=result).route == ROUTE
    M[2, 3] = np.nan
    with pytest.raises(lcpsolve.InputError, match="M"):
        lcpsolve.solve_lcp(M, loads[2], start=result)


def test_a_stored_result_carries_nothing():
    M, loads = workloads.drifting_loads(100, 2)
    result = warm(M, loads[0])
    assert len(pickle.dumps(result)) < 3 * result.z.nbytes and "slot" not in repr(result)
    for twin in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        z = lcpsolve.solve_lcp(M, loads[1], start=twin).z
        assert z == pytest.approx(workloads.march_dense(M, loads))


def test_many_results_hold_few_factorisations():
    M, loads = workloads.drifting_loads(8, 200)
    results = [warm(M + k * np.eye(8), q) for k, q in enumerate(loads)]
    results += [lcpsolve.solve_lcp(M, q, start=results[0]) for q in loads]
    gc.collect()
    assert len(results) == 400 and sum(type(each) is Kept for each in gc.get_objects()) <= 32


def test_threads_may_share_a_start():
    M, loads = workloads.drifting_loads(120, 600)
    start = warm(M, loads[0])
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda q: lcpsolve.solve_lcp(M, q, start=start), loads[::10]))
    for q, result in zip(loads[::10], results, strict=True):
        assert workloads.residual({"M": M, "q": q}, result.z) < 1e-12


def test_limits_and_bad_input_are_as_in_any_call():
    M, loads = workloads.drifting_loads(90, 1)
    start = warm(M, loads[0])
    assert lcpsolve.solve_lcp(M, -loads[0], start=start, max_pivots=3).status == "pivot_limit"
    assert lcpsolve.solve_lcp(M, -loads[0], start=start, time_limit=0).status == "time_limit"
    for faulty in {"q": loads[0] * np.nan}, {"lower": 2, "upper": 1}, {"q": loads[0][1:]}:
        with pytest.raises(lcpsolve.InputError):
            lcpsolve.solve_lcp(**{"M": M, "q": loads[0]} | faulty, start=start)
