"""`best`, `pure` and `prior`."""

import json
from fractions import Fraction

import numpy as np
import pytest
from harness import interpret
from truth import GAMES, as_pair, exact, extreme_equilibria, is_equilibrium

import lcpsolve
from lcpsolve.cli.main import main

STAG_HUNT = [[5, 0], [4, 3]], [[5, 4], [0, 3]]


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    interpret(monkeypatch)


def awkward_game(seed):
    random = np.random.default_rng(seed)
    A, B, nudges = random.integers(3, size=(3, *random.integers(2, 5, 2))).astype(object)
    return [
        (A, B),
        (A, 2 - A),
        (A + nudges * Fraction(1, 10**15), B - nudges * Fraction(1, 10**15)),
        (A * 10**25 + nudges, B - 10**20),
    ][seed % 4]


@pytest.mark.parametrize("seed", range(24))
def test_best_and_pure_are_those_of_brute_force(seed):
    A, B = awkward_game(seed)
    truth = extreme_equilibria(A, B)
    for aim, worth in {"welfare": A + B, "row": A, "column": B}.items():
        result = lcpsolve.nash(A, B, best=aim)
        assert as_pair(result) in truth
        assert result.x @ worth @ result.y == max(x @ exact(worth) @ y for x, y in truth)
    pure = [(x, y) for x, y in truth if max(x) == max(y) == 1]
    assert list(map(as_pair, lcpsolve.equilibria(A, B, pure=True))) == sorted(pure, reverse=True)


@pytest.mark.parametrize("seed", range(3))
def test_bounds_find_the_best_of_the_list_with_fewer_pivots(seed):
    A, B = np.random.default_rng(seed).integers(100, size=(2, 8, 8)) + 100 * np.eye(8, dtype=int)
    listed, best = lcpsolve.equilibria(A, B), lcpsolve.nash(A, B, best="welfare")
    assert as_pair(best) == as_pair(max(listed, key=lambda each: sum(each.payoffs)))
    assert best.pivots < listed.pivots


def test_a_stopped_search_claims_no_best():
    A, B = np.eye(5, dtype=int), np.roll(np.eye(5, dtype=int), 1, axis=0)
    result = lcpsolve.nash(A, 2 * B + A, best="row", max_pivots=3)
    assert (result.status, result.x) == ("pivot_limit", None)


def traced_numerically(A, B, prior):
    """Follows Harsanyi and Selten's path by Newton's method, with its corners rounded."""
    (m, n), width = A.shape, 1e-4
    payoffs = np.block([[np.zeros((m, m)), A], [B.T, np.zeros((n, n))]])
    owners, prior = np.repeat(np.eye(2), (m, n), axis=0), np.concatenate(prior)

    def equations(point):
        """An action's u is its probability if positive, and else its loss against the best."""
        u, levels, t = point[:-3], point[-3:-1], point[-1]
        mix, slope = width * np.logaddexp(0, u / width), (1 + np.tanh(u / width / 2)) / 2
        earned = payoffs @ (t * mix + (1 - t) * prior)
        values = np.r_[earned - owners @ levels - (u - mix), mix @ owners - 1]
        by_u = t * payoffs * slope - np.diag(1 - slope)
        top = np.c_[by_u, -owners, payoffs @ (mix - prior)]
        return values, np.r_[top, np.c_[owners.T * slope, np.zeros((2, 3))]], mix

    earned = payoffs @ prior
    levels = np.array([earned[:m].max(), earned[m:].max()])
    u = earned - owners @ levels
    point, heading, step = np.r_[u + (u == 0), levels, 0], np.eye(m + n + 3)[-1], 0.01
    orientation = np.sign(np.linalg.det(np.r_[equations(point)[1], [heading]]))
    for _ in range(20_000):
        frame = np.r_[equations(point)[1], [heading]]
        tangent = np.linalg.solve(frame, np.eye(len(point))[-1])
        tangent *= orientation * np.sign(np.linalg.det(frame)) / np.linalg.norm(tangent)
        trial = guess = point + step * tangent
        for _ in range(3):
            values, jacobian, mix = equations(trial)
            trial = trial - np.linalg.lstsq(np.r_[jacobian, [tangent]], np.r_[values, 0], None)[0]
        if abs(values).max() > 1e-8 or abs(trial - guess).max() > step / 5 or trial[-1] > 1.0001:
            step /= 2
        elif trial[-1] >= 1:
            return mix
        else:
            point, heading, step = trial, tangent, min(2 * step, 0.1)
    raise AssertionError("the curve was lost")


def test_a_prior_leads_to_the_end_of_the_linear_tracing_path():
    random, ends = np.random.default_rng(0), []
    for k in range(8):
        A, B = random.integers(1000, size=(2, 4, 5))
        # Opposed interests make for mixed ends, and common ones for a choice of ends.
        A, B = (A, B // 2 - A) if k % 4 == 0 else (A, B) + 500 * np.eye(4, 5, dtype=int)
        for _ in range(2):
            weights = [random.integers(1, 20, size).astype(object) ** 3 for size in A.shape]
            prior = [each * Fraction(1, each.sum()) for each in weights]
            result = lcpsolve.nash(A, B, prior=prior)
            curve_end = traced_numerically(A / 1000, B / 1000, [p.astype(float) for p in prior])
            assert np.r_[result.x, result.y].astype(float) == pytest.approx(curve_end, abs=0.01)
            ends.append((k, *as_pair(result)))
    assert len(set(ends)) > 8 and any(max(x) < 1 for _, x, _ in ends)


def test_the_uniform_prior_selects_the_risk_dominant_equilibrium():
    random = np.random.default_rng(0)
    for _ in range(40):
        (a, b), (c, d) = random.integers(1, 1000, (2, 2))
        shifts = random.integers(-1000, 1000, (2, 2))
        A, B = np.diag([a, b]) + shifts[0], np.diag([c, d]) + shifts[1][:, None]
        chosen = (1, 0) if a * c > b * d else (0, 1)
        assert as_pair(lcpsolve.nash(A, B, prior="uniform")) == (chosen, chosen)


@pytest.mark.parametrize("seed", range(24))
def test_tracing_ends_in_an_equilibrium_despite_ties_and_pure_priors(seed):
    A, B = awkward_game(seed)
    for prior in "uniform", [np.eye(size, dtype=int)[seed % size] for size in A.shape]:
        result = lcpsolve.nash(A, B, prior=prior)
        assert is_equilibrium(A, B, result.x, result.y)


@pytest.mark.parametrize(
    "options",
    [
        {"best": "sum"},
        {"best": True},
        {"best": ["row"]},
        {"prior": "even"},
        {"prior": 0.5},
        {"prior": [0.5, 0.5]},
        {"prior": [[1, 0]]},
        {"prior": [[1, 0], [1, 0, 0]]},
        {"prior": [[1, 0], [2, -1]]},
        {"prior": [[1, 0], [0.4, 0.4]]},
        {"prior": [[1, 0], [np.nan, 1]]},
        {"prior": [[1, 0], [10**400, 1]]},
        {"prior": [[1, 0], None]},
        {"prior": {"row": [1, 0], "column": [1, 0]}},
        {"prior": {(1, 0), (0, 1)}},
        {"prior": np.array(0.5)},
        {"best": "row", "prior": "uniform"},
        {"best": "row", "perfect": True},
    ],
)
def test_a_bad_choice_is_named(options):
    with pytest.raises(lcpsolve.InputError, match=next(iter(options))):
        lcpsolve.nash(*STAG_HUNT, **options)


@pytest.fixture
def stag_hunt(tmp_path):
    lcpsolve.write(lcpsolve.Game(*STAG_HUNT), file := tmp_path / "stag-hunt.json")
    return str(file)


@pytest.mark.parametrize(
    ("words", "payoffs"),
    [
        ("solve --best welfare", ["5"]),
        ("solve --best column --float", [5.0]),
        ("solve --prior uniform", ["3"]),
        ("solve --prior 9/10,1/10;0.9,0.1", ["5"]),
        ("equilibria --pure", ["5", "3"]),
    ],
)
def test_the_flags(words, payoffs, stag_hunt, capsys):
    assert main([*words.split(), stag_hunt, "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)["equilibria"]
    assert [each["payoffs"][0] for each in listed] == payoffs


@pytest.mark.parametrize(
    "flags",
    [
        "--best sum",
        "--prior even",
        "--prior 1,0",
        "--prior 1,0;a,b",
        "--prior ;",
        "--best row --label 0",
    ],
)
def test_a_bad_flag_is_one_line(flags, stag_hunt, capsys):
    assert main(["solve", stag_hunt, *flags.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert flags.split()[0].strip("-") in line


@pytest.mark.parametrize("file", ["kuhn-poker.efg", "kostreva.json", "beale.json"])
@pytest.mark.parametrize("choice", [{"best": "row"}, {"prior": "uniform"}])
def test_they_are_for_matrix_games(file, choice):
    with pytest.raises(lcpsolve.InputError, match="does not apply"):
        lcpsolve.solve(lcpsolve.read(GAMES / file), **choice)
