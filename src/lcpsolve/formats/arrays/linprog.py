"""An LP under the names of MATLAB's `linprog`: f, A or Aineq, b or bineq, Aeq, beq, lb and ub."""

import math
from collections.abc import Collection

import numpy as np

from lcpsolve.formats.arrays.fields import kinds_of
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.intake import Intake
from lcpsolve.model.sparse import Matrix

SOLVER_SETTINGS = ("solver", "options", "x0")
"""The other fields of MATLAB's problem struct, which are no part of the LP."""

_FIELDS = {"aineq": "A_ub", "bineq": "b_ub", "aeq": "A_eq", "beq": "b_eq", "lb": "lb", "ub": "ub"}


def matlab_names(names: Collection[str], asked: str | None) -> dict[str, str]:
    """The array for each of our fields, or nothing unless the names are MATLAB's."""
    costs = next((name for name in ("f", "c") if name in names), None)
    others = set(kinds_of(names)) - {"lp"}
    # Beside A and b alone, c may belong to the standard form Ax = b.
    plain_pair = "A" in names and "b" in names and (costs == "f" or "Aeq" in names)
    if costs is None or asked in others or (asked != "lp" and others - {"game"}):
        return {}
    chosen = {_FIELDS[name.lower()]: name for name in names if name.lower() in _FIELDS}
    if plain_pair and not chosen.keys() & {"A_ub", "b_ub"}:
        chosen |= {"A_ub": "A", "b_ub": "b"}
    if not chosen or ("B" in names and "A" in names and asked != "lp"):
        return {}
    twice = [name for name in names if name not in chosen.values() and name in (*chosen, "c")]
    if twice := [name for name in twice if name != costs]:
        other = chosen.get(twice[0], costs)
        raise InputError(f"{twice[0]} and {other} are two names for one array; keep one")
    return {"c": costs} | chosen


def with_matlab_bounds(fields: dict[str, Matrix], costs: str) -> tuple[dict[str, Matrix], str]:
    """The fields with `bounds` for lb and ub and none that is `[]`, and a note for `source`.

    In MATLAB a variable with no lower bound is free. Costs that are named c keep our x ≥ 0.
    """
    is_free = costs == "f" or "lb" in fields
    given = {name: each for name, each in fields.items() if name == "c" or 0 not in each.shape}
    lower, upper = given.pop("lb", None), given.pop("ub", None)
    if "bounds" in given:
        if lower is not None or upper is not None:
            raise InputError("bounds says what lb and ub say; keep one or the others")
        return given, ""
    intake = Intake(True)
    n = len(intake.vector(costs, given["c"]))
    absent = None if is_free else 0
    sides = (
        intake.bound("lb", absent if lower is None else lower, n, -math.inf),
        intake.bound("ub", upper, n, math.inf),
    )
    given["bounds"] = np.stack([side.astype(object) for side in sides], axis=1)
    if not is_free:
        warn("with no lb, x ≥ 0 is assumed, though MATLAB would leave x free; add lb to say which")
        return given, ", x ≥ 0"
    return given, ", no lower bounds, as in MATLAB" if lower is None else ""
