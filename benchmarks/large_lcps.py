"""Large sparse LCPs, against the SciPy script that a user would write instead."""

import sys
from functools import partial

from measuring import heading, peak_megabytes, process, race, report

# isort: split
import numpy as np
import workloads
from scipy.optimize import linprog
from scipy.sparse.linalg import spsolve

import lcpsolve


def solved(problem):
    result = lcpsolve.solve_lcp(**problem)
    assert result.status == "solved" and "exact" not in result.route
    return result.z


def against_active_set(problem, rounds):
    work = partial(solved, problem), partial(workloads.active_set, problem)
    (_, theirs), seconds = race(*work, rounds)
    assert theirs is not None
    return seconds


def against_one_solve(problem):
    return race(partial(solved, problem), partial(spsolve, problem["M"], problem["q"]))[1]


def in_steps(solve, problem, steps):
    """Implicit time steps: q is minus the last z."""
    for _ in range(steps):
        z = solve(problem)
        problem = problem | {"q": -z, "start": z}


def against_sor(work, problem, relaxations, floor, steps=1):
    """SOR counts with the best of the relaxations."""
    ours = partial(in_steps, solved, problem, steps)
    theirs = (partial(workloads.projected_sor, relaxation=each) for each in relaxations)
    times = [race(ours, partial(in_steps, each, problem, steps), 1)[1] for each in theirs]
    report(work, *np.min(times, axis=0), floor)


def box_stack_steps(boxes):
    """The push turns a little in each of 30 steps."""
    first, last = (workloads.box_stack(boxes, push=0.05, seed=seed) for seed in (0, 1))
    shares = np.linspace(0, 0.3, 30)
    return [first | {"q": first["q"] + share * (last["q"] - first["q"])} for share in shares]


def one_after_another(steps, is_warm):
    z = None
    for problem in steps:
        z = solved(problem | {"start": z if is_warm else None})


def where_factors_fill():
    heading("best SOR")
    workloads.projected_sor(workloads.obstacle_3d(3), 1.0)
    against_sor("obstacle_3d(30)", workloads.obstacle_3d(30), [1.7, 1.75, 1.8], 1 / 3)
    against_sor("obstacle_3d(60)", workloads.obstacle_3d(60), [1.82, 1.86, 1.9], 1 / 3)
    against_sor("membrane(300)", workloads.membrane(300), [1.93, 1.945, 1.96], 1 / 3)
    against_sor("heston_put(), 50 steps", workloads.heston_put(), [1.76, 1.8], 1 / 2, steps=50)
    print(f"obstacle_3d(100): {process([sys.executable, __file__, 'million']).strip()}")
    heading("Lemke alone")
    market = workloads.fisher_market(100, 100)
    pair = partial(solved, market), partial(solved, market | {"method": "lemke"})
    report("fisher_market(100, 100)", *race(*pair)[1], 1 / 3)
    heading("no start")
    for boxes in 2, 5, 12, 30:
        steps = box_stack_steps(boxes)
        pair = (partial(one_after_another, steps, is_warm) for is_warm in (True, False))
        report(f"box_stack({boxes}), 30 steps, each from the last", *race(*pair, 5)[1], 1)
    heading("HiGHS")
    lps, total = [workloads.correlated_equilibrium_lp(30, seed) for seed in range(3)], 0
    for lp in lps:
        (ours, theirs), seconds = race(partial(lcpsolve.linprog, **lp), partial(linprog, **lp))
        assert np.isclose(ours.objective, theirs.fun)
        total += np.array(seconds)
    report("correlated_equilibrium_lp(30), 3 seeds", *total, 1 / 10)
    for layers in 10, 12:
        towers = [workloads.plank_tower(layers, 1e-5, seed) for seed in range(40)]
        seconds = race(partial(list, map(solved, towers)), int, 1)[1][0]
        print(f"plank_tower({layers}), 40 seeds, all solved in floats: {seconds:.1f} s")


def million():
    problem = workloads.obstacle_3d(100)
    stopped = partial(lcpsolve.solve_lcp, **problem, time_limit=2)
    (result, _), (limited, whole) = race(stopped, partial(solved, problem), 1)
    assert result.z is not None or result.nearest is not None
    print(f"{whole:.1f} s and {peak_megabytes():.0f} MB; with time_limit=2, {limited:.1f} s")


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
    where_factors_fill()


if __name__ == "__main__":
    if sys.argv[1:] == ["million"]:
        million()
    elif sys.argv[1:]:
        solved(workloads.smooth_chain(10**6))
        print(round(peak_megabytes()))
    else:
        main()
