"""A large file's fractions are made late; nothing else about the game may differ."""

from fractions import Fraction

import numpy as np
import pytest
from truth import as_pair, is_equilibrium

import lcpsolve
from lcpsolve.formats.reading import read_bytes
from lcpsolve.model.problems import stored_payoffs
from lcpsolve.model.quotients import Quotients

M, N = 110, 100
WORDS = [*map(repr, np.random.default_rng(0).random(2 * M * N - 3).tolist()), "1/3", "0", "1e-30"]
A, B = np.array(list(map(Fraction, WORDS))).reshape(N, M, 2).T


@pytest.fixture
def game():
    game = read_bytes(f'NFG 1 R "" {{ "" "" }} {{ {M} {N} }} {" ".join(WORDS)}'.encode(), "large")
    assert isinstance(stored_payoffs(game)[0], Quotients)
    return game


def test_the_matrices_are_those_of_the_file(game):
    assert np.allclose(np.asarray(stored_payoffs(game)[1], float), B.astype(float), 1e-15, 0)
    assert np.array_equal(game.A, A) and np.array_equal(game.B, B)


def test_solving_leaves_most_fractions_unmade(game):
    result = lcpsolve.solve(game)
    assert is_equilibrium(A, B, result.x, result.y)
    assert np.allclose(lcpsolve.solve(game, exact=False).x, result.x.astype(float))
    assert isinstance(stored_payoffs(game)[0], Quotients)


@pytest.mark.parametrize("rule", ["lex", "lex-matrix"])
def test_a_path_is_that_of_the_plain_game(game, rule):
    ours, plain = (lcpsolve.nash(each, rule=rule) for each in (game, lcpsolve.Game(A, B)))
    assert (ours.pivots, as_pair(ours)) == (plain.pivots, as_pair(plain))
