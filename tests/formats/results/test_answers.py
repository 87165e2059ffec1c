import json
from fractions import Fraction as F

import numpy as np
import pytest
from formats.samples import EFG, LCP_FILES, MPS, NFG, parsed

from lcpsolve.formats.results.reader import read_answers
from lcpsolve.formats.results.writer import gambit_lines, paths_json, result_json
from lcpsolve.model.errors import InputError
from lcpsolve.model.results import (
    Degeneracy,
    EquilibriaResult,
    Equilibrium,
    GameResult,
    LCPResult,
    LPResult,
    Status,
    TreeResult,
)

GAME, TREE, LP, LCP = map(parsed, (NFG, EFG, MPS, LCP_FILES["lcp.json"]))


def exact(*values):
    return np.array(list(map(F, values)), dtype=object)


X, Y, PAYOFFS = exact("1/4", "3/4"), exact("1/3", "2/3", 0), (F(4, 3), F(3, 4))
ENTRY = {"x": ["1/4", "3/4"], "y": ["1/3", "2/3", "0"], "payoffs": ["4/3", "3/4"]}
SOLVED = GameResult(status=Status.SOLVED, pivots=4, x=X, y=Y, payoffs=PAYOFFS, label=0)
CYCLED = GameResult(status=Status.CYCLED, pivots=9, label=1, cycle=(("x1", "r1"), ("r1", "x1")))
PLAYED = TreeResult(
    status=Status.SOLVED, pivots=2, behaviour=((exact(1, 0),), (exact(0, 1),)), payoffs=PAYOFFS
)


@pytest.fixture
def stored(tmp_path):
    def answers(content, problem):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "answer").write_text(text)
        return read_answers(tmp_path / "answer", problem).answers

    return answers


def test_a_game_result():
    assert result_json(SOLVED) == {
        "format_version": 1,
        "status": "solved",
        "pivots": 4,
        "equilibria": [{"label": 0, "pivots": 4, **ENTRY}],
    }


def test_an_unanswered_result():
    assert result_json(CYCLED) == {
        "format_version": 1,
        "status": "cycled",
        "pivots": 9,
        "period": 2,
        "cycle": [["x1", "r1"], ["r1", "x1"]],
        "equilibria": [],
    }


def test_all_labels(stored):
    found = paths_json([SOLVED, CYCLED])
    assert (found["status"], found["pivots"]) == ("cycled", 13)
    assert found["equilibria"][0] == {"label": 0, "pivots": 4, "status": "solved", **ENTRY}
    assert [answer.label for answer in stored(found, GAME)] == [0]


def test_an_enumeration(stored):
    result = EquilibriaResult(
        status=Status.SOLVED,
        pivots=1,
        equilibria=(Equilibrium(X, Y, PAYOFFS, np.int64(1)),) * 2,
        nash_subsets=((0, 1),),
        components=((0, 1),),
        degenerate=np.True_,
        witness=Degeneracy(0, X, (0, 1, 2)),
    )
    found = json.loads(json.dumps(result_json(result)))
    assert found["equilibria"] == [ENTRY | {"index": 1, "ess": None}] * 2
    assert (found["nash_subsets"], found["complete"], found["degenerate"]) == ([[0, 1]], True, True)
    assert found["witness"] == {"player": 0, "strategy": ENTRY["x"], "best_responses": [0, 1, 2]}
    assert gambit_lines(result) == ["NE,1/4,3/4,1/3,2/3,0"] * 2
    assert len(stored(found, GAME)) == 2


@pytest.mark.parametrize(
    ("problem", "result"),
    [
        (GAME, SOLVED),
        (TREE, PLAYED),
        (
            LCP,
            LCPResult(status=Status.SOLVED, pivots=3, z=exact(F(1, 3**30_000), 2), w=exact(0, 0)),
        ),
        (LCP, LCPResult(status=Status.SOLVED, pivots=3, z=np.array([0.1, 2]), residual=1e-17)),
        (LCP, LCPResult(status=Status.INFEASIBLE, pivots=1, certificate=exact(1, 0))),
        (LCP, LCPResult(status=Status.NO_SOLUTION, pivots=1)),
        (
            LP,
            LPResult(
                status=Status.OPTIMAL, pivots=2, x=X, objective=F(7), duals_ub=X, duals_eq=X[:0]
            ),
        ),
        (LP, LPResult(status=Status.UNBOUNDED, pivots=2, x=X, certificate=X)),
    ],
)
def test_results_come_back_from_a_line_of_batch_output(stored, problem, result):
    (again,) = stored({"file": "f"} | result_json(result), problem)
    assert (type(again), result_json(again)) == (type(result), result_json(result))


def test_version_1_stays_readable(stored):
    (answer,) = stored(
        '{"format_version": 1, "status": "solved", "pivots": 4, "equilibria": '
        '[{"x": ["1/4", "3/4"], "y": ["1/3", "2/3", "0"], "payoffs": ["4/3", "3/4"]}]}',
        GAME,
    )
    assert (list(answer.x), list(answer.y), answer.payoffs) == (list(X), list(Y), PAYOFFS)
    assert {type(entry) for entry in answer.y} == {F}


def test_gambit_lines():
    assert gambit_lines(SOLVED, 3) == ["NE,0.250,0.750,0.333,0.667,0.000"]
    assert (gambit_lines(PLAYED), gambit_lines(CYCLED)) == (["NE,1,0,0,1"], [])


def test_another_tools_lines(stored):
    lines = "Gambit 16\n\nNE,1/4,3/4,1/3,2/3,0\nNE,0.25,0.75,0.333,0.667,0\nconvex-1,1,0,1,0,0\n"
    precise, rounded = stored(lines, GAME)
    assert (list(precise.y), precise.residual) == (list(Y), None)
    assert (rounded.y.dtype, list(rounded.y), rounded.residual) == (float, [0.333, 0.667, 0], 5e-4)
    (played,) = stored("NE,1,0,0,1", TREE)
    assert result_json(played)["equilibria"] == [{"behaviour": [[["1", "0"]], [["0", "1"]]]}]


@pytest.mark.parametrize(
    ("content", "problem", "cause"),
    [
        ("\nNE,1,0,1,0", GAME, "line 2: expected 5 probabilities"),
        ("NE,1,0,1,0,nan", GAME, "not a finite number"),
        ("nothing here", GAME, "lines like NE"),
        ("NE,1,0", LCP, "must be JSON"),
        (result_json(CYCLED), GAME, "ended as cycled"),
        (result_json(SOLVED), LCP, "has no z"),
        (result_json(SOLVED), LP, "cannot end as solved"),
        (result_json(SOLVED), TREE, "has no behaviour"),
        (result_json(SOLVED) | {"format_version": 2}, GAME, "format_version 2"),
        ({"status": "solved", "z": ["1"]}, LCP, "z needs 2 entries but has 1"),
        ({"M": [[1]], "q": [1]}, LCP, "no status"),
    ],
)
def test_answers_that_do_not_fit(stored, content, problem, cause):
    with pytest.raises(InputError, match=cause):
        stored(content, problem)
