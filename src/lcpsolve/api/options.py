"""The keywords that all solvers share, and the request and budget that they make."""

import numbers
from collections.abc import Callable
from typing import TypedDict

from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import nearest_float
from lcpsolve.model.results import Pivot
from lcpsolve.pivoting.rules.catalog import LEX, find_rule
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.verify.linear import TOLERANCE


class Options(TypedDict, total=False):
    rule: str | type | None
    exact: bool | None
    tolerance: float | None
    max_pivots: int | None
    time_limit: float | None
    on_pivot: Callable[[Pivot], object] | None


def request_and_budget(exact_by_default: bool, options: Options) -> tuple[Request, Budget]:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    budget = Budget(options.get("max_pivots"), options.get("time_limit"))
    rule, on_pivot, asked = options.get("rule"), options.get("on_pivot"), options.get("exact")
    if on_pivot is not None and not callable(on_pivot):
        raise InputError("on_pivot must be a function that takes a Pivot")
    exact = exact_by_default if asked is None else Intake(asked).exact
    if options.get("tolerance") is not None:
        if asked:
            raise InputError("tolerance is for answers in floats; leave it or exact=True out")
        exact = False
    request = Request(
        exact=exact,
        rule=LEX if rule is None else find_rule(rule),
        tolerance=checked_tolerance(options.get("tolerance")),
        rule_is_named=rule is not None,
        path_wanted=rule is not None or on_pivot is not None,
        observer=on_pivot and (lambda exchange: on_pivot(exchange.as_pivot(exact))),
    )
    return request, budget


def checked_tolerance(given: object) -> float:
    if given is None:
        return TOLERANCE
    if not (isinstance(given, numbers.Real) and 0 < nearest_float(given) < 1):
        raise InputError(f"tolerance must be above 0 and below 1, not {given!r}")
    return float(given)
