"""Seeded families of problems: random, degenerate, and hard."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from lcpsolve.model.errors import InputError, require_count
from lcpsolve.model.numbers import IntArray
from lcpsolve.model.problems import LCP, Game, LinearProgram
from lcpsolve.model.sparse import SparseMatrix

Generated: TypeAlias = Game | LCP | LinearProgram
Random: TypeAlias = np.random.Generator

_PAYOFFS = 1_000_000


def random_game(size: int, random: Random) -> Game:
    return Game(*random.integers(_PAYOFFS, size=(2, size, size)))


def zero_sum_game(size: int, random: Random) -> Game:
    return Game(random.integers(-_PAYOFFS, _PAYOFFS, size=(size, size)))


def degenerate_game(size: int, random: Random) -> Game:
    return Game(*random.integers(3, size=(2, size, size)))


def degenerate_zero_sum_game(size: int, random: Random) -> Game:
    """Most payoffs are 0, so that paths are long and keep meeting ties."""
    return Game(_few_per_row(size, size, random))


def savani_stengel(d: int, random: Random) -> Game:
    """Every Lemke–Howson path is exponentially long in d."""
    C, tau = _cyclic_polytope(d)
    return Game([[C[d - 1 - (j ^ 1)][d - 1 - tau[i]] for j in range(d)] for i in range(d)], C)


def morris(d: int, random: Random) -> Game:
    """The same, with a permutation matrix for the first player."""
    C, tau = _cyclic_polytope(d)
    return Game([[int(tau[d - 1 - j] == i) for j in range(d)] for i in range(d)], C)


def _cyclic_polytope(d: int) -> tuple[list[list[int]], list[int]]:
    """Payoffs with a dual cyclic best-response polytope, and the order that relabels it."""
    if d % 2:
        raise InputError(f"this family needs an even size, not {d}")
    K = math.lcm(*range(1, 2 * d))
    C = [[2 * K + (-1) ** i * (K // (d + j - i)) for j in range(d)] for i in range(d)]
    return C, [0, *(i + 1 if i % 2 else i - 1 for i in range(1, d - 1)), d - 1]


def murty(n: int, random: Random) -> LCP:
    """Lemke's method takes 2ⁿ pivots."""
    M = np.eye(n, dtype=np.int64) + 2 * np.tri(n, k=-1, dtype=np.int64)
    return LCP(M, [2 ** (n - i) - 2 ** (n + 1) for i in range(n)])


def klee_minty(n: int, random: Random) -> LinearProgram:
    """Dantzig pricing visits all 2ⁿ vertices of this squashed cube."""
    A = [[2 ** (i - j + 1) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    return LinearProgram(
        [-(2 ** (n - 1 - j)) for j in range(n)], A, [5 ** (i + 1) for i in range(n)]
    )


def hall_mckinnon_lp(a: Fraction, b: Fraction, mu: Fraction) -> LinearProgram:
    """Cycles under `largest-pivot` if 0 < a < 1, b > 0 and -1 < μ < -b(a + 2)/(a(a + 1))."""
    A = np.array([[a, b], [-(1 + a + a * a) / b, -1 - a]])
    shifted, c = A + np.eye(2, dtype=object), np.array([Fraction(-1), mu])
    return LinearProgram([*c, *(c @ shifted)], np.hstack([A, -shifted]), [0, 0])


def hall_mckinnon(size: int, random: Random) -> LinearProgram:
    """A point of the region in which `expand` cycles too. It is 2 × 4 whatever the size."""
    a, share, place = (Fraction(int(k), 20) for k in random.integers(1, (11, 20, 20)))
    return hall_mckinnon_lp(a, share * a * (a + 1) / (a + 2), -share - place * (1 - share))


def degenerate_sparse_lcp(n: int, random: Random) -> LCP:
    """A grid's Laplacian plus the identity, with q in {-1, 0, 1}: a third of the rows tie."""
    width, nodes = math.isqrt(n), np.arange(n)
    across, down = nodes[:-1][nodes[1:] % width > 0], nodes[: n - width]
    ends = np.concatenate([across, down]), np.concatenate([across + 1, down + width])
    rows, columns = np.concatenate([nodes, *ends]), np.concatenate([nodes, *ends[::-1]])
    M = SparseMatrix((n, n), rows, columns, np.where(rows == columns, 5, -1))
    return LCP(M, random.integers(-1, 2, size=n))


def degenerate_lcp(n: int, random: Random) -> LCP:
    """Positive definite, with small integers off the diagonal and q in {-1, 0, 1}."""
    links = _few_per_row(n, n, random)
    weight = abs(links).sum(axis=0) + abs(links).sum(axis=1)
    return LCP(links + np.diag(weight // 2 + 1), random.integers(-1, 2, size=n))


def degenerate_lp(m: int, random: Random) -> LinearProgram:
    """m rows, of which about half pass through the origin. Positive column sums bound it."""
    A, b = _few_per_row(m, m, random), random.integers(2, size=m)
    A += np.diag(1 + np.maximum(-A.sum(axis=0), 0))
    return LinearProgram(-random.integers(1, 4, size=m), A, b)


def _few_per_row(m: int, n: int, random: Random) -> IntArray:
    matrix = np.zeros((m, n), np.int64)
    matrix[np.arange(m)[:, None], random.integers(n, size=(m, 4))] = random.choice(
        [-1, 1, 2], (m, 4)
    )
    return matrix


# Each family with its largest size, which keeps the problem within about a gigabyte.
FAMILIES: dict[str, tuple[Callable[[int, Random], Generated], int]] = {
    "random": (random_game, 5000),
    "zero-sum": (zero_sum_game, 5000),
    "degenerate": (degenerate_game, 5000),
    "degenerate-zero-sum": (degenerate_zero_sum_game, 5000),
    "savani-stengel": (savani_stengel, 500),
    "morris": (morris, 500),
    "murty": (murty, 2000),
    "klee-minty": (klee_minty, 1000),
    "hall-mckinnon": (hall_mckinnon, 5000),
    "degenerate-lcp": (degenerate_lcp, 5000),
    "degenerate-sparse-lcp": (degenerate_sparse_lcp, 1_000_000),
    "degenerate-lp": (degenerate_lp, 5000),
}


def generate(family: str, size: int = 6, seed: int = 0) -> Generated:
    """A problem of the named family, with exact data. The same `seed` gives the same problem.

    `family` is one of these, and `size` its number of strategies a side, variables or rows:

    - games: `random`, `zero-sum`, `degenerate`, `degenerate-zero-sum`, and for even sizes
      `savani-stengel` and `morris`, in which every Lemke–Howson path is exponentially long;
    - LCPs: `murty`, which takes Lemke's method 2ⁿ pivots, `degenerate-lcp` and
      `degenerate-sparse-lcp`;
    - LPs: `klee-minty`, `degenerate-lp`, and `hall-mckinnon`, which is always 2 × 4 and on which
      some rules cycle.

    >>> import lcpsolve
    >>> lcpsolve.generate("degenerate", 4, seed=1)
    <Game 4 × 4 'degenerate 4, seed 1'>
    >>> lcpsolve.solve(lcpsolve.generate("murty", 5), method="lemke").pivots
    32
    """
    if not isinstance(family, str) or family not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    require_count("size", size, least=1)
    require_count("seed", seed)
    make, largest = FAMILIES[family]
    if size > largest:
        raise InputError(f"size {size} is past the limit of {largest:,} for {family}")
    problem = make(int(size), np.random.default_rng(seed))
    problem.title = f"{family} {size}, seed {seed}"
    return problem
