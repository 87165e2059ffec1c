"""An answer in floats is right, or comes with a warning."""

import json
import warnings

import numpy as np
import pytest
import scipy.sparse as sp
import workloads

import lcpsolve
from lcpsolve.cli.main import main
from lcpsolve.lcp import lemke

pytestmark = pytest.mark.filterwarnings("error::lcpsolve.AccuracyWarning")

UNSOLVABLE = [
    ([[0, 1.0], [0, 0]], [-1e5, 1e-5], [0, 1e5]),
    ([[0, 0, 0], [1e6, 0, 0], [0, 0, 1e-6]], [1e6, -1e-6, -1e-6], [0, 0, 1.0]),
]


def with_doubt(solver, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = solver(*arguments, **options)
    return result, any(each.category is lcpsolve.AccuracyWarning for each in caught)


def in_standard_form(beam):
    return {"M": beam["M"], "q": beam["M"] @ beam["lower"]}


def shuffled(beam):
    order = np.random.default_rng(0).permutation(len(beam["q"]))
    return {"M": beam["M"][order][:, order], "q": beam["q"], "lower": beam["lower"][order]}


@pytest.mark.parametrize("size", [(300,), (850, -100.0), (1999,), (2000,), (3100,)], ids=str)
def test_a_beam_rests_on_its_bump_however_it_is_written(size):
    beam = workloads.beam(*size)
    heights = [
        lcpsolve.solve_lcp(**beam).z,
        lcpsolve.solve_lcp(**in_standard_form(beam)).z + beam["lower"],
        lcpsolve.solve_lcp(**shuffled(beam)).z,
    ]
    assert [each.max() for each in heights] == pytest.approx([0.5] * 3, rel=2e-3)


@pytest.mark.parametrize("options", [{}, {"method": "lemke"}])
def test_so_does_a_dense_one(options):
    beam = workloads.beam(400, -1000.0)
    z = lcpsolve.solve_lcp(beam["M"].toarray(), beam["q"], lower=beam["lower"], **options).z
    assert z.max() == pytest.approx(0.5, rel=2e-3)


def test_a_start_that_only_meets_the_tolerance_is_corrected():
    beam = workloads.beam(2000)
    floating = lcpsolve.solve_lcp(**beam).z + 0.2 * np.sin(np.linspace(0, np.pi, 2002)[1:-1])
    assert workloads.residual(beam | {"q": beam["q"] + 1e-300}, floating) * 1e-300 < 1e-8
    assert lcpsolve.solve_lcp(**beam, start=floating).z.max() == pytest.approx(0.5, rel=2e-3)
    M, q = np.array([[1, 1], [1, 1 + 1e-9]]), -np.array([2, 2 + 1e-9])
    assert lcpsolve.solve_lcp(M, q, start=[1.5, 0.5]).z == pytest.approx([1, 1], rel=1e-3)


@pytest.mark.parametrize("n", [30_000, 60_000])
def test_a_beam_beyond_floats_comes_with_a_warning_that_points_at_the_caller(n):
    with pytest.warns(lcpsolve.AccuracyWarning, match="ill-conditioned") as caught:
        result = lcpsolve.solve_lcp(**workloads.beam(n))
    assert result.status == "solved" and [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize(("M", "q", "z"), UNSOLVABLE)
@pytest.mark.parametrize("padding", [0, 12, 70])
@pytest.mark.parametrize("form", [np.array, sp.csr_array])
def test_a_tiny_row_that_cannot_hold_is_not_excused(M, q, z, padding, form):
    M = sp.block_diag([M, np.eye(padding)]).toarray()
    result = lcpsolve.solve_lcp(form(M), np.append(q, np.ones(padding)))
    assert result.status in ("infeasible", "no_solution")


def verified(tmp_path, problem, answer):
    files = tmp_path / "problem.json", tmp_path / "answer.json"
    for file, content in zip(files, (problem, answer), strict=True):
        file.write_text(json.dumps(content))
    return main(["verify", *map(str, files)]) == 0


@pytest.mark.parametrize(("M", "q", "z"), UNSOLVABLE)
def test_verify_refuses_those_answers(M, q, z, tmp_path):
    answer = {"format_version": 1, "status": "solved", "pivots": 0, "z": [float(x) for x in z]}
    assert not verified(tmp_path, {"M": M, "q": q}, answer)


@pytest.mark.parametrize("z", [[1.0, 1e-17], [1.0, 0.0]])
def test_verify_keeps_answers_whose_only_fault_is_noise(z, tmp_path, capsys):
    answer = {"format_version": 1, "status": "solved", "pivots": 0, "z": z}
    assert verified(tmp_path, {"M": [[1, 0], [0, 1]], "q": [-1, -1e-13]}, answer)
    assert "small rows" in capsys.readouterr().out


def test_an_empty_lcp_verifies(tmp_path):
    answer = {"format_version": 1, "status": "solved", "pivots": 0, "z": [], "w": []}
    assert verified(tmp_path, {"M": [], "q": []}, answer)


@pytest.mark.parametrize("form", [np.array, sp.csr_array])
@pytest.mark.parametrize("shape", ["chain", "triangle"])
@pytest.mark.parametrize("n", [70, 150])
def test_a_variable_in_small_units_is_not_taken_for_one_that_fades(n, shape, form):
    by_row, by_column = np.logspace(-9, 9, n), np.logspace(7, -7, n)
    for seed in range(4):
        random = np.random.default_rng(seed)
        M = np.eye(n) + np.triu(random.normal(size=(n, n)), 1) / n
        if shape == "chain":
            M = 2.001 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
        z = random.random(n) * (random.random(n) < 0.5)
        q = random.random(n) * (z == 0) - M @ z
        result = lcpsolve.solve_lcp(form(by_row[:, None] * M * by_column), by_row * q)
        assert result.z * by_column == pytest.approx(z, abs=1e-6)


def spanning(random, *shape):
    signs = random.choice([-1, 0, 1, 1], shape)
    return signs * 10.0 ** random.uniform(-8, 8, shape)


@pytest.mark.parametrize("n", [2, 3, 5, 8, 12, 16])
def test_lcps_whose_entries_span_sixteen_powers_of_ten(n):
    doubts = 0
    for seed in range(200 // n):
        random = np.random.default_rng([n, seed])
        M, q = spanning(random, n, n), spanning(random, n)
        result, is_doubted = with_doubt(lcpsolve.solve_lcp, M, q)
        doubts += is_doubted
        if not is_doubted:
            assert (result.z is None) == (lcpsolve.solve_lcp(M, q, exact=True).z is None)
        if not is_doubted and (z := result.z) is not None:
            w = M @ z + q
            assert (np.where(z > 0, abs(w), -w) <= 1e-9 * (abs(M) @ z + abs(q))).all()
    assert doubts <= 200 // n // 4


@pytest.mark.parametrize("n", [3, 8, 14])
def test_and_such_lps(n):
    for seed in range(120 // n):
        random = np.random.default_rng([n, seed])
        c, A, b = spanning(random, n), spanning(random, n, n), spanning(random, n)
        result, is_doubted = with_doubt(lcpsolve.linprog, c, A, b)
        exact = lcpsolve.linprog(c, A, b, exact=True)
        assert is_doubted or result.status == exact.status
        if not is_doubted and result.status == "optimal":
            assert (A @ result.x - b <= 1e-9 * (abs(A) @ result.x + abs(b))).all()
            assert result.objective == pytest.approx(float(exact.objective), rel=1e-6)


def test_an_equilibrium_that_rounding_would_spoil_is_refused():
    A = [[1e45, -2e234, 0], [-3e-193, -1e-4, -2e-235]]
    B = [[-1e45, 3e234, 3000], [0, -3e-4, 0]]
    assert lcpsolve.nash(A, B, exact=True).status == "solved"
    for solver, options in (
        (lcpsolve.nash, {}),
        (lcpsolve.nash, {"perfect": True}),
        (lcpsolve.equilibria, {}),
    ):
        with pytest.raises(lcpsolve.InputError, match="beyond the range of floats"):
            solver(A, B, **options)


def test_an_lcp_s_answer_that_rounding_spoils_is_refused_or_in_doubt():
    with pytest.raises(lcpsolve.InputError, match="beyond the range of floats"):
        lcpsolve.solve_lcp([[1e300]], [-1e-300])
    with pytest.warns(lcpsolve.AccuracyWarning, match="once it is rounded"):
        lcpsolve.solve_lcp([[1.0, -1.0], [0, 1e-20]], [-1, -1])


def test_a_ray_is_looked_at_however_large_its_kernel(monkeypatch):
    n = 320
    M, q = sp.diags(np.r_[np.ones(n), -1]), np.r_[-np.linspace(2, 3, n), -1]
    assert lcpsolve.solve_lcp(M, q, method="lemke").route == "float Lemke"
    # Floats take the last pivot for zero, and see a ray where the path goes on.
    M = sp.block_diag([sp.eye(n), [[1, -1], [-1, 1 + 2**-40]]])
    q = np.r_[-np.linspace(2, 3, n), -1, -0.5]
    seen = []
    monkeypatch.setattr(
        "lcpsolve.lcp.routes.paths.is_true_ray",
        lambda *arguments: seen.append(lemke.is_true_ray(*arguments)) or seen[-1],
    )
    result, _ = with_doubt(lcpsolve.solve_lcp, M, q, method="lemke")
    assert seen == [False] and result.status == "solved"


@pytest.mark.parametrize("n", [60, 300, 1000])
def test_a_large_solution_is_not_taken_for_none(n):
    M = workloads.beam(n)["M"]
    z = lcpsolve.solve_lcp(M, -np.ones(n)).z
    assert z.max() == pytest.approx(5 * (n + 1) ** 4 / 384, rel=1e-2)
