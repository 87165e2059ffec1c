"""Large sparse LCPs, against the SciPy script that a user would write instead."""

import sys
from functools import partial

from measuring import heading, peak_megabytes, process, race, report

# isort: split
import workloads
from scipy.sparse.linalg import spsolve

import lcpsolve


def solved(problem):
    result = lcpsolve.solve_lcp(**problem)
    assert result.status == "solved" and "exact" not in result.route


def against_active_set(problem, rounds):
    work = partial(solved, problem), partial(workloads.active_set, problem)
    (_, theirs), seconds = race(*work, rounds)
    assert theirs is not None
    return seconds


def against_one_solve(problem):
    return race(partial(solved, problem), partial(spsolve, problem["M"], problem["q"]))[1]


def main():
    lcpsolve.compile()
    solved(workloads.smooth_chain(10**4))
    heading("active set")
    report("smooth_chain(10**6)", *against_active_set(workloads.smooth_chain(10**6), 2), 1.5)
    report("firm_exit(10**5)", *against_active_set(workloads.firm_exit(10**5), 2), 1.5)
    report("membrane(300)", *against_active_set(workloads.membrane(300), 1), 1.5)
    heading("spsolve")
    report("american_put(10**5)", *against_one_solve(workloads.american_put(10**5)), 1 / 20)
    report("flow_projection(16)", *against_one_solve(workloads.flow_projection(16)), 1 / 3)
    chains = [partial(solved, workloads.smooth_chain(10**k)) for k in (5, 6)]
    small, large = race(*chains)[1]
    peak = process([sys.executable, __file__, "peak"]).strip()
    print(f"smooth_chain(10**6): {large / small:.1f} times the time of 10**5, peak {peak} MB")
    lemke = partial(lcpsolve.solve_lcp, **workloads.smooth_chain(10**4), method="lemke")
    (result, _), (seconds, _) = race(lemke, int)
    print(f"smooth_chain(10**4) by Lemke's method alone: {result.pivots} pivots, {seconds:.2f} s")


if __name__ == "__main__":
    if sys.argv[1:]:
        solved(workloads.smooth_chain(10**6))
        print(round(peak_megabytes()))
    else:
        main()
