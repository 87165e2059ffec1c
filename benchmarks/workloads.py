"""Problems of the kinds and sizes that users bring, and the script that they would write instead.

Each LCP comes as the keywords of `solve_lcp`, each game as (A, B).
"""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import spsolve

# Large and sparse.


def smooth_chain(n):
    """Tridiagonal M-matrix with a slowly varying q (condition number about 33)."""
    diagonal = np.full(n, 17.0)
    diagonal[[0, -1]] = 9
    M = sp.diags([np.full(n - 1, -8.0), diagonal, np.full(n - 1, -8.0)], [-1, 0, 1], format="csc")
    return {"M": M, "q": -np.log(np.linspace(0.05, 5, n))}


def firm_exit(n, scrap=10.0, as_bound=False):
    """When to close a plant whose productivity drifts down: an upwind HJB inequality."""
    x, h = np.linspace(0.1, 1, n, retstep=True)
    spread = (0.01 * x) ** 2 / (2 * h * h)
    down, up = 0.01 / h + spread, spread.copy()
    down[0] = up[-1] = 0
    M = sp.diags([-down[1:], 0.05 + down + up, -up[:-1]], [-1, 0, 1], format="csc")
    if as_bound:
        return {"M": M, "q": -np.sqrt(x), "lower": scrap}
    return {"M": M, "q": M @ np.full(n, scrap) - np.sqrt(x)}


def american_put(n, steps=100, strike=100.0, rate=0.05, vol=0.2):
    """The first implicit Euler step of an American put. For the next, q is minus the last z."""
    i, dt = np.arange(n), 1 / steps
    down = dt * np.maximum(vol**2 * i**2 - rate * i, 0) / 2
    up = dt * (vol**2 * i**2 + rate * i) / 2
    M = sp.diags([-down[1:], 1 + dt * rate + down + up, -up[:-1]], [-1, 0, 1], format="csc")
    payoff = np.maximum(strike - 4 * strike * i / n, 0)
    return {"M": M, "q": -payoff, "lower": payoff}


def membrane(k, two_sided=True):
    """A loaded membrane on a k × k grid between two wavy obstacles."""
    h = 1 / (k + 1)
    T = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(k, k))
    t = h * np.arange(1, k + 1)
    wave = np.outer(np.sin(9.2 * t), np.sin(9.3 * t)).ravel()
    problem = {"M": sp.kronsum(T, T, format="csc"), "q": np.full(k * k, -h * h), "lower": wave**3}
    return problem | ({"upper": wave**2 + 0.2} if two_sided else {})


def flow_projection(k):
    """The nearest flow on a k × k × k grid that meets given supplies. No variable has a bound."""
    d, one = sp.eye(k, k + 1) - sp.eye(k, k + 1, 1), sp.eye(k)
    A = sp.hstack(
        [sp.kron(sp.kron(a, b), c) for a, b, c in [(d, one, one), (one, d, one), (one, one, d)]]
    )
    M = sp.bmat([[sp.eye(A.shape[1]), A.T], [-A, None]], format="csc")
    return {"M": M, "q": np.r_[-np.ones(A.shape[1]), np.ones(A.shape[0])], "lower": -np.inf}


def bounds(problem):
    given = problem.get("lower", 0.0), problem.get("upper", np.inf)
    return [np.broadcast_to(np.asarray(each, float), len(problem["q"])) for each in given]


def residual(problem, z):
    """How far z is from a solution, relative to max|q|."""
    (lower, upper), w = bounds(problem), problem["M"] @ z + problem["q"]
    return abs(np.maximum(np.minimum(w, z - lower), z - upper)).max() / abs(problem["q"]).max()


def active_set(problem, most=200):
    """The baseline: guess which bounds hold, solve for the rest, repeat. `None` if it goes on."""
    M, q, (lower, upper) = problem["M"].tocsr(), problem["q"], bounds(problem)
    z, last = np.clip(spsolve(M.tocsc(), -q), lower, upper), None
    for _ in range(most):
        step = z - (M @ z + q) / M.diagonal()
        side = (step >= upper).astype(int) - (step <= lower)
        if np.array_equal(side, last):
            return z
        last, free = side, side == 0
        z = np.where(free, 0.0, np.where(side < 0, lower, upper))
        z[free] = spsolve(M[free][:, free].tocsc(), -(q + M @ z)[free])
    return None


# Nearly singular, or with rounding noise where zeros were.


def plank_tower(layers, wobble=1e-6, seed=0, per_layer=3):
    """A frictionless tower of crossed planks at rest: positive semidefinite, and always solvable.

    Each crossing has four contacts, whose normals are off the vertical by about `wobble`.
    """
    rng = np.random.default_rng(seed)
    places = np.linspace(-1, 1, per_layer)

    def centre(layer, i):
        return np.array([places[i], 0, layer] if layer % 2 else [0, places[i], layer])

    rows = []
    for layer in range(layers):
        for i in range(per_layer):
            for j in range(per_layer):
                x, y = (places[i], places[j]) if layer % 2 else (places[j], places[i])
                for dx, dy in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
                    point = np.array([x + 0.1 * dx, y + 0.1 * dy, layer - 0.5])
                    normal = np.array([0, 0, 1]) + wobble * rng.normal(size=3)
                    row = np.zeros((layers, per_layer, 6))
                    row[layer, i] = np.r_[normal, np.cross(point - centre(layer, i), normal)]
                    if layer:
                        row[layer - 1, j] = -np.r_[
                            normal, np.cross(point - centre(layer - 1, j), normal)
                        ]
                    rows.append(row.ravel())
    J = np.array(rows)
    return {"M": J @ J.T, "q": J @ np.tile([0, 0, -0.0981, 0, 0, 0], layers * per_layer)}


def coulomb_lcp(W, v, mu, dim=3):
    """Stewart-Trinkle form (four-sided cone in 3D) of velocities W r + v, normal first."""
    k = len(mu)
    sides = 2 * (dim - 1)
    N = sp.kron(sp.eye(k), np.eye(dim)[:, :1])
    D = sp.kron(sp.eye(k), np.hstack([np.eye(dim)[:, 1:], -np.eye(dim)[:, 1:]]))
    E = sp.kron(sp.eye(k), np.ones((sides, 1)))
    W = sp.csr_matrix(W)
    M = sp.bmat(
        [
            [N.T @ W @ N, N.T @ W @ D, None],
            [D.T @ W @ N, D.T @ W @ D, E],
            [sp.diags(mu), -E.T, None],
        ]
    )
    return {"M": M.toarray(), "q": np.r_[N.T @ v, D.T @ v, np.zeros(k)]}


def box_stack(boxes, turn=0.3, mu=0.5, push=0.0, seed=0):
    """One time step of cubes standing on each other, four contacts to a face, with friction.

    `turn` rotates the whole scene about the vertical, which leaves rounding noise where zeros were.
    """
    rng = np.random.default_rng(seed)
    c, s = np.cos(turn), np.sin(turn)
    R = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    axes = R[:, [2, 0, 1]].T
    J = np.zeros((12 * boxes, 6 * boxes))
    for b in range(boxes):
        for k, (x, y) in enumerate([(1, 1), (1, -1), (-1, 1), (-1, -1)]):
            rows = slice(12 * b + 3 * k, 12 * b + 3 * k + 3)
            J[rows, 6 * b : 6 * b + 6] = np.c_[axes, np.cross(R @ [x, y, -1] / 2, axes)]
            if b:
                J[rows, 6 * b - 6 : 6 * b] = -np.c_[axes, np.cross(R @ [x, y, 1] / 2, axes)]
    velocity = np.tile([0, 0, -0.0981, 0, 0, 0], boxes) + push * rng.normal(size=6 * boxes)
    W = J * np.tile([1, 1, 1, 6, 6, 6], boxes) @ J.T
    return coulomb_lcp(W, J @ velocity, np.full(4 * boxes, mu))


def comparators(count, gain=1e4, seed=0):
    """Saturating amplifiers wired to each other, some as latches. A solution always exists.

    Output i is gain · (z[2i] - z[2i+1]), which is its input times the gain, clipped to [0, 1].
    """
    rng = np.random.default_rng(seed)
    wiring = np.zeros((count, count))
    for i in range(count):
        wiring[i, rng.choice(count, 2, replace=False)] = rng.choice([-1, -0.5, 0.5, 1], 2)
    M = np.eye(2 * count) - gain * np.kron(wiring, [[1, -1], [1, -1]])
    bias = rng.uniform(-1, 1, count).round(2)
    return {"M": M, "q": np.kron(-bias, [1, 1]) + np.tile([0, 1 / gain], count)}


# Games.


def market_games(n):
    """Bertrand's and Cournot's competition and an all-pay auction, with unequal costs."""
    own, other = np.indices((n, n))

    def payoffs(cost):
        return (
            (own - cost) * (n - own) * (1 + np.sign(other - own)),
            own * (np.maximum(n - own - other, 0) - cost),
            (n - cost) * (1 + np.sign(own - other)) - 2 * own,
        )

    return [(A, B.T) for A, B in zip(payoffs(0), payoffs(1), strict=True)]


def random_game(n, values=10**6, seed=0):
    """With `values=3` it is full of ties."""
    return tuple(np.random.default_rng([seed, n]).integers(values, size=(2, n, n)))
