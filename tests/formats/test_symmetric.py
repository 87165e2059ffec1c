"""`--symmetric` makes B of one matrix, and checks it in a file that gives both."""

import numpy as np
import pandas as pd
import pytest
from formats.samples import npz, numbers, parsed, refusal
from formats.tables.readings import reading, zero_sum

from lcpsolve.formats.reading import read
from lcpsolve.model.errors import InputError

A = [[4, 1], [6, 2]]
DILEMMA = [A, [[4, 6], [1, 2]]]
# Each has B = Aᵀ if the gap is filled with 6.
BOTH_PLAYERS = {
    "nfg": 'NFG 1 R "" {{ "" "" }} {{ 2 2 }}\n4 4 6 1 1 {} 2 2',
    "pairs": ",C,D\nC,(4; 4),(1; {})\nD,(6; 1),(2; 2)",
    "merged names": ",C,,D,\nC,4,4,1,{}\nD,6,1,2,2",
    "two blocks": "4 1\n6 2\n\n4 {}\n1 2",
    "outcomes": "r,c,u1,u2\nC,C,4,4\nC,D,1,{}\nD,C,6,1\nD,D,2,2",
    "JSON": '{{"A": [[4, 1], [6, 2]], "B": [[4, {}], [1, 2]]}}',
    "lrsnash": "2 2\n\n4 1\n6 2\n\n4 {}\n1 2",
    "lrsnash, no blank line": "2 2\n4 1\n6 2\n4 {}\n1 2",
    "gam": "2\n2 2\n4 6 1 2 4 1 {} 2",
    "code": "A = [[4, 1], [6, 2]]\nB = [[4, {}], [1, 2]]",
}


@pytest.mark.parametrize("name", BOTH_PLAYERS)
def test_a_given_b_must_be_the_transpose(name):
    assert reading(BOTH_PLAYERS[name].format(6), symmetric=True) == (DILEMMA, "", {})
    (line,) = refusal(BOTH_PLAYERS[name].format(7), symmetric=True).lines()
    assert "is not the transpose of A" in line


def test_arrays_frames_and_two_files(tmp_path):
    assert numbers(parsed(npz(A=np.array(A), B=np.array(A).T), symmetric=True)) == DILEMMA
    frame, paths = pd.DataFrame(A), (tmp_path / "a.csv", tmp_path / "b.csv")
    for path, matrix in zip(paths, DILEMMA, strict=True):
        np.savetxt(path, matrix, "%d", ",")
    for one, other in (paths, (frame, frame.T)):
        assert numbers(read(one, other, symmetric=True)) == DILEMMA
        with pytest.raises(InputError, match="not symmetric"):
            read(one, one, symmetric=True)


@pytest.mark.parametrize("text", ["1 1\n6 2", "1 3\n2 0\n\n1 2\n3 0"])
def test_squares_are_not_taken_for_a_game_with_its_sizes_first(text):
    game = parsed(text, symmetric=True)
    assert game.A.tolist() == [list(map(int, line.split())) for line in text.split("\n")[:2]]


def test_the_same_names_on_both_sides_raise_the_question():
    taken, _, offered = reading(",C,D\nC,4,1\nD,6,2")
    assert offered == {"--symmetric": DILEMMA, "--zero-sum": zero_sum(A)}
    assert taken == zero_sum(A)


def test_no_question_where_both_readings_have_the_same_equilibria():
    assert reading(",C,D\nC,5,3\nD,7,5") == (zero_sum([[5, 3], [7, 5]]), "", {})
