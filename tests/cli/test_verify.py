"""`verify` turns down each false part of an answer, and names the claims that it leaves out."""

import json

import numpy as np
import pytest
from hypothesis import given
from ties import games
from truth import GAMES

import lcpsolve
from lcpsolve.cli.main import main
from lcpsolve.verify.index import index_at


@pytest.fixture
def stored(capsys):
    def result(command, example, *flags):
        main([command, str(GAMES / example), "--json", *flags])
        return json.loads(capsys.readouterr().out)

    return result


@pytest.fixture
def verify(tmp_path, capsys):
    """The verdict on an answer to an example's name, or to a problem given as JSON."""

    def verdict(problem, answer):
        path = GAMES / problem if isinstance(problem, str) else tmp_path / "problem.json"
        if not isinstance(problem, str):
            path.write_text(json.dumps(problem))
        (tmp_path / "answer.json").write_text(json.dumps(answer))
        line = ["verify", str(path), str(tmp_path / "answer.json")]
        code, text = main(line), capsys.readouterr().out
        assert main([*line, "--json"]) == code
        found = json.loads(capsys.readouterr().out)
        assert code == (not found["holds"])
        assert all(f"  {claim}: " in text for claim in found["unchecked"])
        return found

    return verdict


def faults(verdict):
    return [each.get("fault") for each in verdict["answers"]]


@pytest.mark.parametrize("flags", [[], ["--float"]])
@pytest.mark.parametrize("example", ["chicken.nfg", "entry.nfg"])
def test_a_false_index_is_rejected(example, flags, stored, verify):
    result = stored("equilibria", example, *flags)
    for entry in result["equilibria"]:
        true = entry["index"]
        for entry["index"] in 1, -1, None:
            assert verify(example, result)["holds"] == (entry["index"] == true)
        entry["index"] = true


@given(games(entries=(-3, -1, 0, 2, 5, 6)))
def test_the_search_and_the_check_give_the_same_index(game):
    assert all(each.index == index_at(game, each.x, each.y) for each in lcpsolve.equilibria(game))


def test_a_repeated_equilibrium_is_rejected_however_it_is_written(stored, verify):
    result = stored("equilibria", "chicken.nfg")
    result["equilibria"].append(result["equilibria"][0] | {"x": ["2/2", "0.0"]})
    assert faults(verify("chicken.nfg", result)) == [None] * 3 + ["it repeats answer 1"]


def test_two_labels_may_end_alike_but_one_label_ends_once(stored, verify):
    result = stored("solve", "chicken.nfg", "--label", "all")
    assert verify("chicken.nfg", result)["holds"]
    result["equilibria"].append(result["equilibria"][1])
    assert faults(verify("chicken.nfg", result))[-1] == "it repeats answer 2"


@pytest.mark.parametrize("status", ["ray", "cycled", "pivot_limit", "other", None])
def test_a_wrong_entry_is_rejected_whatever_its_status(status, stored, verify):
    result = stored("equilibria", "chicken.nfg")
    result["equilibria"].append({"status": status, "x": ["1", "0"], "y": ["1", "0"]})
    assert faults(verify("chicken.nfg", result))[-1] == "a player gains by deviating"


@pytest.mark.parametrize(
    ("example", "change", "fault"),
    [
        ("no-solution.json", {"z": ["1", "1"]}, "z is no solution"),
        ("kostreva.json", {"certificate": ["1", "1", "1"]}, "proves nothing"),
        ("kostreva.json", {"w": ["1", "0", "0"]}, "its w is not"),
        ("kostreva.json", {"proof": []}, "its proof"),
        ("beale.json", {"reduced_costs": ["0"] * 4}, "reduced costs"),
        ("beale.json", {"certificate": ["1"] * 4}, "proves nothing"),
    ],
)
def test_each_part_of_an_answer_must_hold(example, change, fault, stored, verify):
    assert fault in faults(verify(example, stored("solve", example) | change))[0]


@pytest.mark.parametrize("scale", [1e-12, 1.0, 1e12])
def test_payoffs_are_compared_on_the_scale_of_the_game(scale, verify):
    game = {"A": (scale * np.array([[1, -1], [-1, 1]])).tolist()}
    for error, holds in (1e-12, True), (1e-6, False):
        entry = {"x": [0.5, 0.5], "y": [0.5, 0.5], "payoffs": [error * scale, 0.0]}
        assert verify(game, {"status": "solved", "equilibria": [entry]})["holds"] == holds


@pytest.mark.parametrize(
    "rest", [[[0, 0], [0, 0]], [[1, -1], [-1, 1]]], ids=["zeros", "cancelling"]
)
def test_a_huge_part_without_effect_excuses_nothing(rest, verify):
    M = np.block([[1, 0, 0], [np.zeros((2, 1), int), np.array(rest)]]).tolist()
    huge, zeros = [1e14, 1e14], [0.0] * 3
    certificate = {"status": "infeasible", "certificate": [1.0, *huge]}
    assert not verify({"M": M, "q": [-1, 0, 0]}, certificate)["holds"]
    lp = {"c": [-1, 0, 0], "A_ub": M, "b_ub": [1, 0, 0]}
    optimum = {"status": "optimal", "x": [1.0, 0.0, 0.0], "duals_ub": [-1.0, 0, 0], "duals_eq": []}
    assert verify(lp, optimum)["holds"]
    for answer in (
        {"status": "unbounded", "x": zeros, "certificate": [1.0, *huge]},
        optimum | {"x": zeros, "duals_ub": [0.0, -1e14, -1e14]},
    ):
        assert not verify(lp, answer)["holds"]
    beyond = optimum | {"x": [2.0, *huge], "duals_ub": zeros}
    assert not verify(lp | {"c": [0, 0, 0]}, beyond)["holds"]


@pytest.mark.parametrize(
    ("line", "unchecked"),
    [
        ("solve chicken.nfg", []),
        ("solve no-solution.json", []),
        ("solve chicken.nfg --best row", ["best"]),
        ("solve chicken.nfg --label 1", ["paths"]),
        (
            "equilibria chicken.nfg",
            ["completeness", "extremeness", "components", "degeneracy", "stability"],
        ),
    ],
)
def test_claims_that_were_not_checked_are_named(line, unchecked, stored, verify):
    assert verify(line.split()[1], stored(*line.split()))["unchecked"] == unchecked


@pytest.mark.parametrize("size", [1e308, 10**400], ids=["float", "exact"])
def test_payoffs_at_the_end_of_the_floats_have_a_residual(size):
    result = lcpsolve.nash([[size, -size], [-size, size]], exact=False)
    assert (list(result.x), result.payoffs, result.residual) == ([0.5, 0.5], (0, 0), 0)
