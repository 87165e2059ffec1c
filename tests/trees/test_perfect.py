"""Perfect equilibria, against backward induction and against dominance."""

import warnings
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from harness import interpret
from scipy.optimize import linprog
from truth import is_equilibrium

import lcpsolve
from lcpsolve.model.tree import GameTree, Infoset, Node

NOTHING = (Fraction(0), Fraction(0))


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    interpret(monkeypatch)


def random_tree(seed, values, zero_sum=False, hidden=0.0):
    """Each move is hidden from the other player with the given chance. Recall is perfect."""
    random, nodes, infosets = np.random.default_rng(seed), [], {}

    def grow(parent, action, depth, memories):
        if depth == 0 or (depth < 3 and random.random() < 0.3):
            a, b = map(Fraction, random.integers(values, size=2).tolist())
            nodes.append(Node(parent, action, None, (a, -a if zero_sum else b)))
            return
        player, here = [0, 1, 0, 1, None][random.integers(5)], len(nodes)
        moves = 2 if player is None or hidden else int(random.integers(1, 4))
        odds = (Fraction(1, 3), Fraction(2, 3)) * (player is None)
        key = here if player is None else (player, memories[player])
        new = len(infosets), Infoset(player, "", tuple("abc"[:moves]), odds)
        nodes.append(Node(parent, action, number := infosets.setdefault(key, new)[0], NOTHING))
        seen = random.random() >= hidden
        for move in range(moves):
            later = [
                (*m, (number, move)) if seen or p == player else m for p, m in enumerate(memories)
            ]
            grow(here, move, depth - 1, later)

    grow(-1, 0, 4, [(), ()])
    return GameTree(tuple(nodes), tuple(infoset for _, infoset in infosets.values()))


def values_below(tree, behaviour):
    """For each node, what each of its moves is worth to both players, and then the root's worth."""
    mixes = [iter(each) for each in behaviour]
    odds = [i.probabilities if i.player is None else next(mixes[i.player]) for i in tree.infosets]
    below = [[] for _ in range(len(tree.nodes) + 1)]
    for k, node in reversed(list(enumerate(tree.nodes))):
        value = node.payoffs if node.infoset is None else odds[node.infoset] @ np.array(below[k])
        below[node.parent].insert(0, tuple(value))
    return below, odds


def is_subgame_perfect(tree, behaviour):
    below, odds = values_below(tree, behaviour)
    for node, moves in zip(tree.nodes, below, strict=False):
        if node.infoset is not None and (player := tree.infosets[node.infoset].player) is not None:
            worth = np.array(moves)[:, player]
            if odds[node.infoset] @ worth < max(worth):
                return False
    return True


@pytest.mark.parametrize("zero_sum", [False, True])
@pytest.mark.parametrize("values", [3, 10**6])
def test_with_perfect_information_it_is_backward_induction(values, zero_sum):
    empty_threats = 0
    for seed in range(12):
        tree = random_tree(seed, values, zero_sum)
        result = lcpsolve.solve(tree, perfect=True)
        assert is_subgame_perfect(tree, result.behaviour)
        assert [result.payoffs] == values_below(tree, result.behaviour)[0][-1]
        empty_threats += not is_subgame_perfect(tree, lcpsolve.solve(tree).behaviour)
    assert empty_threats


@pytest.mark.parametrize("seed", range(12))
def test_in_a_general_sum_tree_it_is_an_equilibrium_in_undominated_plans(seed):
    tree = random_tree(seed, 3, hidden=0.8)
    result = lcpsolve.solve(tree, perfect=True)
    plans = [list(product([(1, 0), (0, 1)], repeat=len(each))) for each in result.behaviour]

    def earned(player, own, other):
        return values_below(tree, (other, own) if player else (own, other))[0][-1][0][player]

    for player, own in enumerate(result.behaviour):
        other = result.behaviour[1 - player]
        assert max(earned(player, plan, other) for plan in plans[player]) == result.payoffs[player]
        if len(plans[0]) * len(plans[1]) <= 128:
            rows = [
                [earned(player, a, b) for b in plans[1 - player]] for a in [own, *plans[player]]
            ]
            assert not is_dominated(np.array(rows[1:]), np.array(rows[0]))


def is_dominated(payoffs, earned):
    """Whether some mixture of rows earns as much against each column, and more against one."""
    payoffs, earned = payoffs.astype(float), earned.astype(float)
    found = linprog(-payoffs.sum(axis=1), -payoffs.T, -earned, [np.ones(len(payoffs))], [1])
    assert found.status == 0
    return -found.fun > earned.sum() + 1e-7


def test_in_a_matrix_game_neither_strategy_is_dominated():
    """With two players, that is what makes an equilibrium trembling-hand perfect."""
    random, imperfect = np.random.default_rng(0), 0
    for k in range(50):
        A, B = random.integers(2 + k % 2, size=(2, *random.integers(1, 7, 2)))
        B = B if k % 5 else -A
        perfect, plain = lcpsolve.nash(A, B, perfect=True), lcpsolve.nash(A, B)
        assert is_equilibrium(A, B, perfect.x, perfect.y)
        assert not is_dominated(A, perfect.x @ A) and not is_dominated(B.T, B @ perfect.y)
        imperfect += is_dominated(A, plain.x @ A)
    assert imperfect


def test_in_floats_it_is_the_same_equilibrium_rounded():
    tree = random_tree(1, 5, hidden=0.8)
    exact, rounded = (lcpsolve.solve(tree, perfect=True, exact=each) for each in (True, False))
    for true, given in zip(exact.behaviour, rounded.behaviour, strict=True):
        assert np.array(true, float).tolist() == np.array(given).tolist()


@pytest.mark.parametrize("problem", [random_tree(0, 3), lcpsolve.Game([[1, 0], [0, 1]])])
def test_limits_are_results(problem):
    assert lcpsolve.solve(problem, perfect=True, max_pivots=1).status == "pivot_limit"
    assert lcpsolve.solve(problem, perfect=True, time_limit=0).status == "time_limit"


@pytest.mark.parametrize(("chances", "warns"), [('0 "always" 1', True), ('1/9 "often" 8/9', False)])
def test_play_behind_a_chance_move_of_probability_0_draws_a_warning(chances, warns, tmp_path):
    (tmp_path / "tree.efg").write_text(
        f'EFG 2 R "" {{ "A" "B" }} c "" 1 "" {{ "rare" {chances} }} 0\n'
        'p "" 1 1 "" { "good" "bad" } 0 t "" 1 "" { 5, 0 } t "" 2 "" { 0, 0 } t "" 3 "" { 1, 1 }'
    )
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = lcpsolve.solve(lcpsolve.read(tmp_path / "tree.efg"), perfect=True)
    assert ["probability 0" in str(each.message) for each in caught] == [True] * warns
    assert warns or list(result.behaviour[0][0]) == [1, 0]
