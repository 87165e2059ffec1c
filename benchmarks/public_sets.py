"""Public test sets, which are not part of the project: give the folders that hold them.

    python benchmarks/public_sets.py --contact FOLDER --netlib FOLDER --trees FOLDER

The contact problems are the .lcp.gz files in the data folder of maxime-tournier/lcpy. The LPs are
MPS files from coin-or-tools/Data-Netlib and Data-Infeas. The trees are OpenSpiel's games,
exported as .efg.
"""

import argparse
import json
import resource
from functools import partial
from pathlib import Path

from measuring import LCPSOLVE, heading, process, race, report

# isort: split
import numpy as np
from quantecon.optimize import lcp_lemke
from scipy.optimize import linprog

import lcpsolve
from lcpsolve.model.sequences import sequences_of
from lcpsolve.trees.sequence_form import as_lp

HIGHS_STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def contact(folder):
    residuals, times = [], []
    for lcp in map(lcpsolve.read, sorted(folder.glob("*.lcp.gz"))):
        M, q = lcp.M.astype(float), lcp.q.astype(float)
        # The peer cycles on some, and would otherwise take a million pivots to give up.
        results, seconds = race(
            partial(lcpsolve.solve_lcp, M, q), partial(lcp_lemke, M, q, max_iter=5000), rounds=5
        )
        residuals.append([abs(np.minimum(r.z, M @ r.z + q)).max() / abs(q).max() for r in results])
        times.append(seconds)
    residuals, times = np.array(residuals), np.array(times)
    solved = residuals <= 1e-9
    heading("QuantEcon")
    both = solved.all(axis=1)
    report(f"contact LCPs, the {both.sum()} that both solve", *times[both].sum(axis=0), 2)
    for side, name in enumerate(["lcpsolve", "QuantEcon"]):
        print(
            f"{name}: {solved[:, side].sum()} of {len(solved)} within 1e-9 max|q| and "
            f"{(residuals[:, side] <= 1e-12).sum()} within 1e-12, "
            f"worst {residuals[:, side].max():.0e}, {times[:, side].sum():.3f} s for all"
        )


def as_arguments(lp):
    c = lp.c.astype(float) * (-1 if lp.maximize else 1)
    data = [c, lp.A_ub, lp.b_ub.astype(float), lp.A_eq, lp.b_eq.astype(float)]
    data = [each.to_scipy() if hasattr(each, "to_scipy") else each for each in data]
    return [*data, np.column_stack([lp.lower, lp.upper]).astype(float)]


def trees(folder):
    heading("HiGHS")
    total = np.zeros(2)
    for name in "leduc", "goofspiel-5", "liars-dice-5":
        tree = lcpsolve.read(next(folder.glob(f"{name}*.efg*")))
        lp = as_arguments(as_lp(sequences_of(tree)))
        (ours, theirs), seconds = race(partial(lcpsolve.solve, tree), partial(linprog, *lp))
        assert ours.status == "solved" and theirs.status == 0
        report(f"{name}, exactly : its LP in floats", *seconds)
        total += seconds
    report("the three together", *total, 1 / 10)
    for name, flags in ("liars-dice-6", []), ("leduc", ["--perfect"]):
        command = [*LCPSOLVE, "solve", next(folder.glob(f"{name}*.efg*")), "--json", *flags]
        (printed, _), (seconds, _) = race(partial(process, command), int, 1)
        value = json.loads(printed)["equilibria"][0]["payoffs"][0]
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"{name} {' '.join(flags)}: {value} in {seconds:.0f} s and at most {peak:.0f} MB")


def netlib(folder):
    agreed, total, files = 0, np.zeros(2), sorted(folder.glob("*.mps*"))
    for lp in map(lcpsolve.read, files):
        data = as_arguments(lp)
        (ours, theirs), seconds = race(partial(lcpsolve.linprog, *data), partial(linprog, *data), 2)
        same_value = ours.objective is None or np.isclose(ours.objective, theirs.fun, rtol=1e-7)
        agreed += ours.status == HIGHS_STATUSES.get(theirs.status) and same_value
        total += seconds
    heading("HiGHS")
    report(f"Netlib, {len(files)} LPs, {agreed} with the same answer", *total, 1 / 4)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--contact", type=Path)
    parser.add_argument("--netlib", type=Path)
    parser.add_argument("--trees", type=Path)
    folders = parser.parse_args()
    lcpsolve.compile()
    if folders.contact:
        contact(folders.contact)
    if folders.netlib:
        netlib(folders.netlib)
    if folders.trees:
        trees(folders.trees)


if __name__ == "__main__":
    main()
