"""The route for a mixed LCP that pivots its free variables in first, and solves what is left.

Split in two, a free variable would get a covering vector too, and a circuit's path then often ends
on a ray that the LCP of its diodes alone does not have.
"""

from dataclasses import replace

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import block_pivots
from lcpsolve.lcp.routes.subproblems import Plan, solve_subproblem
from lcpsolve.model.numbers import Mask, floats
from lcpsolve.model.problems import LCP
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.outcomes import SingularBasis

# What is left is dense, so larger problems are not worth it.
_LARGEST = 2000
# An entry that cancels to this share of its terms is zero.
_ROUNDING = 1e-14


def has_free_variables(job: Job) -> bool:
    is_free = _is_free(job.lcp)
    has_bounded = (~is_free & (job.lcp.lower < job.lcp.upper)).any()
    return bool(is_free.any() and has_bounded and len(is_free) <= _LARGEST)


def free_variables_first(job: Job, plan: Plan) -> LCPCandidate:
    lcp, free = job.lcp, _is_free(job.lcp)
    rest, whole = ~free, np.column_stack([floats(dense(lcp.M)), floats(lcp.q)])
    kept = np.append(rest, True)
    try:
        solved = np.linalg.solve(whole[free][:, ~kept], whole[free][:, kept])
    except np.linalg.LinAlgError:
        raise SingularBasis("the block of the free variables is singular") from None
    coupling, own = whole[rest][:, ~kept], whole[rest][:, kept]
    left = own - coupling @ solved
    left[abs(left) <= _ROUNDING * (abs(own) + abs(coupling) @ abs(solved))] = 0
    if not np.isfinite(left).all():
        raise SingularBasis("the block of the free variables is singular")
    smaller = LCP(left[:, :-1], left[:, -1], lower=lcp.lower[rest], upper=lcp.upper[rest])
    z = solve_subproblem(Job(smaller, replace(job.request, exact=False), job.budget), plan).vector
    guess = np.zeros(len(free))
    guess[rest], guess[free] = z, -solved @ np.append(z, 1)
    return block_pivots(job, guess)


def _is_free(lcp: LCP) -> Mask:
    return np.asarray((floats(lcp.lower) == -np.inf) & (floats(lcp.upper) == np.inf))
