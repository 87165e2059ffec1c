import math
from itertools import combinations

import numpy as np
import pytest
from flint import fmpz_mat
from truth import solve_square

from lcpsolve.games.listing import faces
from lcpsolve.solving.budget import Budget


def rays_by_brute_force(constraints):
    """The constraints sum to something positive all over a pointed cone, which scales each edge."""
    found, dimension = set(), constraints.shape[1]
    for rows in combinations(constraints.tolist(), dimension - 1):
        u = solve_square([*rows, constraints.sum(axis=0).tolist()], [0] * len(rows) + [1])
        if u is not None and min(values := constraints @ u) >= 0:
            found.add(tuple(values * math.lcm(*(each.denominator for each in values))))
    return found


@pytest.mark.parametrize("tests_at_once", [faces._TESTS_AT_ONCE, 3])
def test_the_extreme_rays_are_those_of_brute_force(tests_at_once, monkeypatch):
    monkeypatch.setattr(faces, "_TESTS_AT_ONCE", tests_at_once)
    random, counts = np.random.default_rng(tests_at_once), set()
    for _ in range(60):
        dimension = random.integers(2, 5)
        cuts = random.integers(-1, 3, (random.integers(5), dimension))
        # Repeated and opposite constraints make cones that are degenerate, flat, or a point.
        rows = [np.eye(dimension, dtype=int), cuts, cuts[:1] * random.integers(-1, 3)]
        shear = np.tril(random.integers(-2, 3, (dimension, dimension)), -1) - rows[0]
        constraints = (random.permutation(np.vstack(rows)) @ shear).astype(object)
        rays = faces.extreme_rays(fmpz_mat(constraints.tolist()), Budget()).tolist()
        assert sorted(map(tuple, rays)) == sorted(rays_by_brute_force(constraints))
        counts.add(len(rays))
    assert {0, 1} < counts and max(counts) > 5
