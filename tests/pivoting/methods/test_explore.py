"""Branching on a game's two polytopes shares out their complementary points among its leaves."""

from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from truth import solve_square

from lcpsolve.model.numbers import rationals
from lcpsolve.pivoting.bases.dictionary import dictionary
from lcpsolve.pivoting.loop import pivot
from lcpsolve.pivoting.methods import branching
from lcpsolve.pivoting.methods.branching import ON_FIRST, ON_SECOND, ONLY_ON_SECOND, OPEN
from lcpsolve.pivoting.methods.push import DOWN, Push
from lcpsolve.pivoting.rules.lex import Lex

N = 3
VARIABLES = np.array([np.arange(2 * N), np.roll(np.arange(2 * N), N)])
SEEDS = range(24)


class Pivoter:
    """It is `trusted` with exact numbers. In floats it proves nothing, so every cut is reported."""

    def __init__(self, trusted=True, is_hurried=False, prunes=False):
        self.trusted, self.is_hurried, self.prunes = trusted, is_hurried, prunes
        self.directions = set()

    def push(self, face, side, variable, direction):
        self.directions.add(direction)
        pivot(Push(np.array([variable, direction])), [face], [Lex(face.basic.copy())], 100)

    def clear_row(self, face, side, row, entering):
        assert abs(face.values[row]) <= face.noise and not face.is_fixed[entering]
        face.exchange(row, entering, face.column(entering))

    def proves(self, claim, face, side, variable):
        return self.trusted

    def is_pruned(self, faces):
        for face in faces:
            for row in np.flatnonzero(face.is_fixed[face.basic]):
                # No later pivot may lift a variable that was fixed at zero.
                assert (abs(face.table[row] * face.is_free_slot) <= face.noise).all()
        return self.prunes

    def is_out_of_pivots(self):
        return self.is_hurried


@cache
def matrices(seed):
    """Two games in three are full of ties."""
    values = 3 if seed % 3 else 50
    drawn = np.random.default_rng(seed).integers(1, values + 1, (2, N, N))
    return drawn + values // 2 * np.eye(N, dtype=int) * (seed % 2)


@cache
def vertices(seed, side):
    """For each vertex, which labels' variables are zero."""
    full, found = np.hstack([matrices(seed)[side], np.eye(N, dtype=int)]), set()
    for basic in map(list, combinations(range(2 * N), N)):
        values = solve_square(full[:, basic].tolist(), [1] * N)
        if values is not None and min(values) >= 0:
            found.add(tuple(~np.isin(VARIABLES[side], np.array(basic)[values > 0])))
    return np.array(sorted(found))


def on_face(seed, side, node):
    fixed = node >= ON_SECOND if side else node == ON_FIRST
    return [zero for zero in vertices(seed, side) if zero[fixed].all()]


def holds(node, first, second):
    return (
        first[node == ON_FIRST].all()
        and second[node >= ON_SECOND].all()
        and not first[node == ONLY_ON_SECOND].any()
    )


def reports(seed, pivoter, saved=2 * N + 1, room=None):
    """Every report but those of unexplored nodes, which are explored in their turn."""
    numbers = rationals if pivoter.trusted else np.float64
    faces = [dictionary(numbers(M), numbers(np.ones(N, int)), saved) for M in matrices(seed)]
    search = branching.new_search(tuple(faces), pivoter, VARIABLES, first_only=False)
    search = search._replace(facts=search.facts[:room])
    waiting, found = [(np.full(2 * N, OPEN, np.int8), 0)], []
    while waiting:
        count = branching.explore(search, *waiting.pop())
        for facts, node in zip(search.facts[:count].tolist(), search.reported.copy(), strict=False):
            if facts[branching.KIND] == branching.UNEXPLORED:
                waiting.append((node, facts[branching.HALVINGS]))
            else:
                found.append((*facts, node))
    return found


@pytest.mark.parametrize(
    ("pivoter", "limits"),
    [
        (Pivoter(), {}),
        (Pivoter(trusted=False), {}),
        (Pivoter(is_hurried=True), {}),
        (Pivoter(), {"saved": 2}),
        (Pivoter(trusted=False), {"saved": 4, "room": 10}),
    ],
    ids=["whole", "no proofs", "out of pivots", "shallow", "little room for reports"],
)
def test_each_complementary_pair_is_in_one_leaf_and_each_report_is_true(pivoter, limits):
    for seed in SEEDS:
        leaves, share = [], 0
        for kind, side, variable, halvings, node in reports(seed, pivoter, **limits):
            if kind == branching.LEAF:
                assert OPEN not in node and on_face(seed, 0, node) and on_face(seed, 1, node)
                # A leaf is cut if a label that is only on the second side is on all of the first.
                assert not np.all(on_face(seed, 0, node), axis=0)[node == ONLY_ON_SECOND].any()
                assert 0 <= halvings <= 2 * N
                leaves.append(node)
                share += 2.0**-halvings
            else:
                label = list(VARIABLES[side]).index(variable)
                is_zero = [zero[label] for zero in on_face(seed, side, node)]
                assert not pivoter.trusted
                assert all(is_zero) if kind == branching.STAYS_ZERO else not any(is_zero)
        assert share <= 1
        for first, second in product(vertices(seed, 0), vertices(seed, 1)):
            assert sum(holds(leaf, first, second) for leaf in leaves) == all(first | second)


def test_a_pruned_node_has_no_leaves():
    assert reports(0, Pivoter(prunes=True)) == []


def test_a_search_that_is_out_of_pivots_hands_back_the_two_halves_of_its_node():
    identity = rationals(np.eye(N, dtype=int))
    faces = tuple(dictionary(identity, identity.sum(axis=0), 5) for _ in range(2))
    search = branching.new_search(faces, Pivoter(is_hurried=True), VARIABLES, first_only=False)
    assert branching.explore(search, np.full(2 * N, OPEN, np.int8), 3) == 2
    assert list(search.facts[:2, branching.KIND]) == [branching.UNEXPLORED] * 2
    assert list(search.facts[:2, branching.HALVINGS]) == [4, 4]
    (label,) = np.flatnonzero(search.reported[:2].any(axis=0))
    assert list(search.reported[:2, label]) == [ON_FIRST, ONLY_ON_SECOND]


def test_the_first_point_of_an_lcp_is_found_if_there_is_one():
    """One polyhedron serves both sides. The first w must be zero, so z = 0 seldom does."""
    random, outcomes = np.random.default_rng(0), set()
    variables, pivoter = np.arange(2 * N).reshape(2, N), Pivoter()
    for _ in range(150):
        M, q = random.integers(-2, 3, (N, N)), random.integers(0, 3, N)
        face = dictionary(rationals(-M), rationals(q), N + 2)
        search = branching.new_search((face, face), pivoter, variables, first_only=True)
        count = branching.explore(search, np.array([ON_SECOND, OPEN, OPEN], np.int8), 0)
        full, solutions = np.hstack([-M, np.eye(N, dtype=int)]), []
        for basic in map(list, combinations(range(2 * N), N)):
            if (values := solve_square(full[:, basic].tolist(), q.tolist())) is not None:
                point = np.zeros(2 * N, object)
                point[basic] = values
                if min(point) >= 0 and point[N] == 0 == point[:N] @ point[N:]:
                    solutions.append(list(rationals(point)))
        assert count == bool(solutions)
        if count:
            point = np.zeros(2 * N, object)
            point[face.basic] = face.values
            assert list(point) in solutions
        outcomes.add(count)
    assert outcomes == {0, 1}
    # On an unbounded face, a push that fails to lift a variable proves nothing.
    assert pivoter.directions == {DOWN}


def test_a_search_over_thousands_of_labels_has_room_for_its_reports():
    face = dictionary(np.ones((1, 1999)), np.ones(1), 3)
    variables = np.tile(np.arange(2000), (2, 1))
    search = branching.new_search((face, face), Pivoter(), variables, first_only=False)
    assert len(search.facts) == len(search.reported) > len(search.nodes) + 4
