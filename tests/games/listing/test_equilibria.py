from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from ties import games, seeds
from truth import GAMES, as_pair, exact, extreme_equilibria, is_degenerate, is_equilibrium

import lcpsolve
from lcpsolve.games.listing.tree import BranchingTree

generic_games = seeds.map(lambda seed: lcpsolve.generate("random", 2 + seed % 5, seed))


def found(result):
    return set(map(as_pair, result))


@settings(max_examples=100)
@given(games(largest=4))
def test_the_set_and_the_degeneracy_are_those_of_brute_force(game):
    result = lcpsolve.equilibria(game)
    assert len(result) == len(found(result)) and result.complete
    assert found(result) == extreme_equilibria(game.A, game.B)
    assert result.degenerate == is_degenerate(game.A, game.B)
    if witness := result.witness:
        earned = (game.B.T, game.A)[witness.player] @ witness.strategy
        assert witness.best_responses == tuple(np.flatnonzero(earned == max(earned)))
        assert len(witness.best_responses) > np.count_nonzero(witness.strategy)


@given(games(largest=4, entries=range(12)))
def test_degeneracy_among_dominated_strategies_counts_too(game):
    assert lcpsolve.equilibria(game).degenerate == is_degenerate(game.A, game.B)


@settings(max_examples=40)
@given(games(largest=6) | games(largest=6, entries=range(100)))
def test_floats_and_every_lexicographic_rule_find_the_same_set(game):
    truth = found(lcpsolve.equilibria(game))
    assert found(lcpsolve.equilibria(game, rule="lex-matrix")) == truth
    assert found(lcpsolve.equilibria(game, rule="wolfe")) == truth


def price_war(n, size):
    """Bertrand competition: the lower price takes the whole market, so ties are everywhere."""
    own, other = np.indices((n, n))
    margins = np.append(0, np.random.default_rng(0).integers(size, 2 * size, n - 1))
    profit = margins[own] * (1 + np.sign(other - own))
    return lcpsolve.Game(profit, profit.T)


@pytest.mark.parametrize("size", [10, 10**4, 10**12])
def test_a_true_tie_is_proved_without_exact_pivots(size, monkeypatch):
    truth, unproved = lcpsolve.equilibria(price_war(7, size), rule="wolfe"), []
    monkeypatch.setattr(BranchingTree, "explore_exactly", lambda *node: unproved.append(node))
    result = lcpsolve.equilibria(price_war(7, size))
    assert found(result) == found(truth)
    assert result.degenerate and not unproved


@settings(max_examples=40)
@given(games(largest=5), seeds)
def test_floats_take_no_near_tie_for_a_tie(game, seed):
    """A last digit that floats cannot see breaks some of the ties."""
    hairs = np.random.default_rng(seed).random((2, *game.shape)) < 0.2
    close = lcpsolve.Game(*(np.array([game.A, game.B]) * 10**17 + hairs))
    result, truth = lcpsolve.equilibria(close), lcpsolve.equilibria(close, rule="wolfe")
    assert found(result) == found(truth)


def test_floats_lose_nothing_in_ill_conditioned_games():
    assert len(lcpsolve.equilibria(lcpsolve.read(GAMES / "seventy-five.json"))) == 75
    assert len(lcpsolve.equilibria(lcpsolve.generate("savani-stengel", 8))) == 1


@given(games(largest=4))
def test_a_symmetric_game_has_the_set_of_brute_force(game):
    n = min(game.shape)
    A = game.A[:n, :n]
    result = lcpsolve.equilibria(A, A.T)
    assert len(result) == len(found(result)) and found(result) == extreme_equilibria(A, A.T)
    assert result.degenerate == is_degenerate(A, A.T)


def test_a_game_that_dominance_makes_symmetric_keeps_each_player_s_strategies_in_place():
    A, B = np.array([[0, 0], [3, 1], [1, 2]]), np.array([[5, 7], [3, 1], [1, 2]])
    assert found(lcpsolve.equilibria(A, B)) == extreme_equilibria(A, B)


def test_a_game_that_is_symmetric_only_when_rounded_is_not_taken_for_symmetric():
    A = np.array([[2**53 + 1, 0], [2**53, 1]])
    B = A.T.astype(float)
    truth = extreme_equilibria(A, B.astype(np.int64))
    assert found(lcpsolve.equilibria(A, B, exact=True)) == truth


@settings(max_examples=15)
@given(seeds)
def test_lopsided_games(seed):
    A, B = np.random.default_rng(seed).integers(4, size=(2, 2, 8))
    assert found(lcpsolve.equilibria(A, B)) == extreme_equilibria(A, B)
    assert found(lcpsolve.equilibria(B.T, A.T)) == {(y, x) for x, y in extreme_equilibria(A, B)}


@settings(max_examples=100)
@given(games(largest=4))
def test_a_constant_sum_game_has_the_set_of_brute_force(game):
    A, B = game.A, 5 - game.A
    result = lcpsolve.equilibria(A, B)
    assert len(result) == len(found(result)) and found(result) == extreme_equilibria(A, B)
    assert len(result.nash_subsets) == 1 and result.degenerate == is_degenerate(A, B)


@settings(max_examples=40)
@given(games(largest=9, entries=(0, 0, 1)))
def test_optimal_faces_hold_what_whole_polytopes_do(game):
    """Doubling one player's payoffs keeps the equilibria, and hides the constant sum."""
    truth, zero_sum = found(lcpsolve.equilibria(game.A, -2 * game.A)), lcpsolve.Game(game.A)
    assert found(lcpsolve.equilibria(zero_sum)) == truth
    assert found(lcpsolve.equilibria(zero_sum, rule="wolfe")) == truth


def test_a_large_zero_sum_game_needs_no_walk_over_its_polytopes():
    A = np.random.default_rng(0).integers(100, size=(40, 40))
    (only,) = result = lcpsolve.equilibria(A, max_pivots=1000)
    assert result.complete and is_equilibrium(A, -A, only.x, only.y)


def test_kuhn_poker_has_a_segment_of_optimal_bluffs():
    """Kuhn (1950): the first player bets the lowest card with any probability from 0 to 1/3."""
    game = lcpsolve.strategic_form(lcpsolve.read(GAMES / "kuhn-poker.efg"))
    result = lcpsolve.equilibria(game)
    assert result.complete and {each.payoffs[0] for each in result} == {Fraction(-1, 18)}
    bluffs = [each.x @ [name.startswith("bet") for name in game.rows] for each in result]
    assert (min(bluffs), max(bluffs)) == (0, Fraction(1, 3))


def test_a_stopped_zero_sum_run_says_so():
    A = np.hstack([np.eye(4, dtype=int)] * 2)
    whole = lcpsolve.equilibria(A)
    assert len(whole) == 16
    for limit in range(whole.pivots):
        stopped = lcpsolve.equilibria(A, max_pivots=limit)
        assert (stopped.status, stopped.complete) == ("pivot_limit", False)
        assert found(stopped) <= found(whole)


def test_two_by_two_hundred_with_no_column_dominated():
    t = np.arange(200)
    A, B = np.array([t % 2, 1 - t % 2]), np.array([-(t**2), -((199 - t) ** 2)])
    result = lcpsolve.equilibria(A, B)
    # Each two neighbouring columns are the best replies to one x, and there the rows tie.
    assert sum(np.count_nonzero(each.y) == 2 for each in result) == 199
    assert all(is_equilibrium(A, B, each.x, each.y) for each in result)


@settings(max_examples=40)
@given(games(largest=3))
def test_subsets_are_the_maximal_interchangeable_sets_and_components_their_unions(game):
    result = lcpsolve.equilibria(game)
    number = {as_pair(each): k for k, each in enumerate(result)}
    xs, ys = ({pair[player] for pair in number} for player in (0, 1))
    bicliques = {
        frozenset(number[pair] for pair in product(some, partners))
        for size in range(1, len(xs) + 1)
        for some in combinations(xs, size)
        if (partners := [y for y in ys if all((x, y) in number for x in some)])
    }
    maximal = {each for each in bicliques if not any(each < other for other in bicliques)}
    assert set(map(frozenset, result.nash_subsets)) == maximal
    overlaps = nx.Graph(pair for each in maximal for pair in product(each, each))
    assert set(map(frozenset, result.components)) == set(
        map(frozenset, nx.connected_components(overlaps))
    )


@settings(max_examples=30)
@given(generic_games)
def test_a_nondegenerate_game_has_an_odd_count_and_indices_that_sum_to_one(game):
    result = lcpsolve.equilibria(game)
    assert result.degenerate is False and len(result) % 2 == 1
    assert sum(each.index for each in result) == 1


@settings(max_examples=30)
@given(generic_games)
def test_each_edge_joins_opposite_indices_and_each_node_has_every_label(game):
    graph = lcpsolve.equilibria(game, reachable=True).graph
    index = dict(graph.nodes(data="index", default=-1))
    assert all(index[u] == -index[v] for u, v in graph.edges())
    for node in graph:
        labels = sorted(label for *_, label in graph.edges(node, data="label"))
        assert labels == list(range(sum(game.shape)))
    for *_, edge in graph.edges("artificial", data=True):
        assert edge["length"] == lcpsolve.lemke_howson(game, label=edge["label"]).pivots


@given(games(largest=4))
def test_reachable_equilibria_are_extreme_and_include_the_end_of_every_path(game):
    reached = lcpsolve.equilibria(game, reachable=True)
    ends = {as_pair(lcpsolve.lemke_howson(game, label=k)) for k in range(sum(game.shape))}
    assert ends <= found(reached) <= found(lcpsolve.equilibria(game))
    assert nx.is_connected(reached.graph)


def test_some_equilibria_are_reached_by_no_path():
    game = lcpsolve.read(GAMES / "unreachable.json")
    assert [len(lcpsolve.equilibria(game, reachable=flag)) for flag in (False, True)] == [3, 1]


@pytest.mark.parametrize("reachable", [False, True])
def test_a_stopped_run_returns_what_it_found_and_says_so(reachable):
    A = np.eye(6, dtype=int)
    limited = lcpsolve.equilibria(
        A, A, reachable=reachable, max_pivots=(limit := 300 if reachable else 60)
    )
    assert (limited.status, limited.complete) == ("pivot_limit", False)
    assert 0 < len(limited) < 63 and limited.pivots <= limit
    early = lcpsolve.equilibria(A, A, reachable=reachable, stop_after=2)
    assert (early.status, early.complete, len(early)) == ("solved", False, 2)


def test_a_coordination_game_has_an_equilibrium_for_every_support():
    result = lcpsolve.equilibria(A := np.eye(10, dtype=int), A)
    assert len(result) == len(result.components) == 2**10 - 1


def test_float_payoffs_give_float_answers_from_exact_work():
    A = [[0.1, 0.2], [0.3, 0.0]]
    (only,), (exactly,) = lcpsolve.equilibria(A), lcpsolve.equilibria(A, exact=True)
    assert list(only.x) == [0.75, 0.25] and list(exactly.x) == list(exact(["3/4", "1/4"]))


def test_a_rule_without_one_perturbation_is_refused():
    with pytest.raises(lcpsolve.InputError, match="bland is not defined"):
        lcpsolve.equilibria([[1]], rule="bland")
