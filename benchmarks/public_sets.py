"""Public test sets, which are not part of the project: give the folders that hold them.

    python benchmarks/public_sets.py --contact FOLDER --netlib FOLDER

The contact problems are the .lcp.gz files in the data folder of maxime-tournier/lcpy. The LPs are
MPS files from coin-or-tools/Data-Netlib and Data-Infeas.
"""

import argparse
from functools import partial
from pathlib import Path

from measuring import heading, race, report

# isort: split
import numpy as np
from quantecon.optimize import lcp_lemke
from scipy.optimize import linprog

import lcpsolve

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


def netlib(folder):
    agreed, total, files = 0, np.zeros(2), sorted(folder.glob("*.mps*"))
    for lp in map(lcpsolve.read, files):
        c = lp.c.astype(float) * (-1 if lp.maximize else 1)
        data = [c, lp.A_ub, lp.b_ub.astype(float), lp.A_eq, lp.b_eq.astype(float)]
        data = [each.to_scipy() if hasattr(each, "to_scipy") else each for each in data]
        data.append(np.column_stack([lp.lower, lp.upper]).astype(float))
        (ours, theirs), seconds = race(partial(lcpsolve.linprog, *data), partial(linprog, *data), 2)
        same_value = ours.objective is None or np.isclose(ours.objective, theirs.fun, rtol=1e-7)
        agreed += ours.status == HIGHS_STATUSES.get(theirs.status) and same_value
        total += seconds
    heading("HiGHS")
    report(f"Netlib, {len(files)} LPs, {agreed} with the same answer", *total)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--contact", type=Path)
    parser.add_argument("--netlib", type=Path)
    folders = parser.parse_args()
    if folders.contact:
        contact(folders.contact)
    if folders.netlib:
        netlib(folders.netlib)


if __name__ == "__main__":
    main()
