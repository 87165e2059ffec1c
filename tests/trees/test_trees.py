from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ties import seeds
from truth import GAMES, is_equilibrium

import lcpsolve
from lcpsolve.model.tree import GameTree, Infoset, Node

NOTHING = (Fraction(0), Fraction(0))


def random_tree(seed, zero_sum):
    """Players remember their own moves and see only some of the others, so recall is perfect."""
    random, nodes, infosets = np.random.default_rng(seed), [], {}

    def grow(parent, action, depth, memories):
        a, b = map(Fraction, random.integers(-1, 2, 2).tolist())
        payoffs, here = (a, -a if zero_sum else b), len(nodes)
        if depth == 0 or (depth < 3 and random.random() < 0.2):
            nodes.append(Node(parent, action, None, payoffs))
            return
        player = [0, 1, 0, 1, None][random.integers(5)]
        key = here if player is None else (player, memories[player])
        infoset = Infoset(
            player, "", ("a", "b"), (Fraction(1, 3), Fraction(2, 3)) * (player is None)
        )
        number = infosets.setdefault(key, (len(infosets), infoset))[0]
        nodes.append(Node(parent, action, number, payoffs))
        seen = random.random() < 0.5
        for move in 0, 1:
            later = [
                (*m, (number, move)) if seen or p == player else m for p, m in enumerate(memories)
            ]
            grow(here, move, depth - 1, later)

    grow(-1, 0, 4, [(), ()])
    return GameTree(tuple(nodes), tuple(infoset for _, infoset in infosets.values()))


def expected_payoffs(tree, behaviour):
    mixes = [iter(each) for each in behaviour]
    odds = [i.probabilities if i.player is None else next(mixes[i.player]) for i in tree.infosets]
    reach = []
    for node in tree.nodes:
        above = odds[tree.nodes[node.parent].infoset][node.action] if node.parent >= 0 else 1
        reach.append(above * (reach[node.parent] if node.parent >= 0 else 1))
    return tuple(np.array(reach) @ np.array([node.payoffs for node in tree.nodes]))


@given(seeds, st.booleans())
def test_no_pure_plan_beats_the_behaviour_profile(seed, zero_sum):
    tree = random_tree(seed, zero_sum)
    result = lcpsolve.solve(tree)
    assert result.payoffs == expected_payoffs(tree, result.behaviour)
    for player in 0, 1:
        for plan in np.ndindex(*[2] * len(result.behaviour[player])):
            deviation = list(result.behaviour)
            deviation[player] = [(1 - move, move) for move in plan]
            assert expected_payoffs(tree, deviation)[player] <= result.payoffs[player]


@given(seeds)
def test_a_zero_sum_tree_has_the_value_of_its_strategic_form(seed):
    tree = random_tree(seed, zero_sum=True)
    assert lcpsolve.solve(tree).payoffs == lcpsolve.nash(lcpsolve.strategic_form(tree)).payoffs


def test_kuhn_poker():
    tree = lcpsolve.read(GAMES / "kuhn-poker.efg")
    assert lcpsolve.solve(tree).payoffs == (Fraction(-1, 18), Fraction(1, 18))
    assert lcpsolve.solve(tree, exact=False).payoffs == pytest.approx((-1 / 18, 1 / 18))
    assert lcpsolve.strategic_form(tree).shape == (27, 64)


def centipede(length):
    nodes, infosets = [], []
    for k in range(length):
        infosets.append(Infoset(k % 2, "", ("stop", "go")))
        nodes.append(Node(2 * k - 2 if k else -1, 1, k, NOTHING))
        nodes.append(Node(2 * k, 0, None, (Fraction(k + 2), Fraction(k - 1))[:: 1 - 2 * (k % 2)]))
    return GameTree((*nodes, Node(2 * length - 2, 1, None, NOTHING)), tuple(infosets))


def test_reduced_strategies_choose_only_where_they_can_arrive():
    game = lcpsolve.strategic_form(centipede(4))
    assert game.rows == game.columns == ("stop", "go stop", "go go")
    assert game.A.tolist() == [[2, 2, 2], [0, 4, 4], [0, 2, 0]]
    result = lcpsolve.equilibria(centipede(4))
    assert len(result) and all(is_equilibrium(game.A, game.B, e.x, e.y) for e in result)


def test_depth_needs_no_recursion():
    chance = Infoset(None, "", ("on",), (Fraction(1),))
    chain = [Node(k - 1, 0, 0, (Fraction(1), Fraction(2))) for k in range(5000)]
    tree = GameTree((*chain, Node(4999, 0, None, NOTHING)), (chance,))
    assert lcpsolve.solve(tree).payoffs == (5000, 10000)


def test_too_large_a_strategic_form_is_refused():
    with pytest.raises(lcpsolve.InputError, match="past the limit"):
        lcpsolve.equilibria(centipede(1200))


def test_imperfect_recall_is_refused():
    leaves = [Node(0, 0, None, NOTHING), Node(2, 0, None, NOTHING), Node(2, 1, None, NOTHING)]
    nodes = Node(-1, 0, 0, NOTHING), leaves[0], Node(0, 1, 0, NOTHING), *leaves[1:]
    with pytest.raises(lcpsolve.InputError, match="imperfect recall"):
        lcpsolve.solve(GameTree(nodes, (Infoset(0, "", ("exit", "on")),)))
