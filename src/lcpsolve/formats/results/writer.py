"""Results as JSON objects, and as the `NE,...` lines of Gambit's programs."""

import json
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, cast

import numpy as np

from lcpsolve.formats.json.syntax import FORMAT_VERSION
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.model.deferred import once_each
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import MAX_DIGITS, Array, is_exact, number_text
from lcpsolve.model.results import (
    Branching,
    EquilibriaResult,
    GameResult,
    Result,
    Status,
)
from lcpsolve.model.strategic_results import (
    StrategicEquilibria,
    StrategicEquilibrium,
    StrategicResult,
)

_NUMERIC_FIELDS = (
    *("z", "w", "x", "y", "behaviour", "payoffs", "objective"),
    *("duals_ub", "duals_eq", "reduced_costs", "certificate", "nearest", "moves", "beliefs"),
)


def result_json(result: Result) -> dict[str, Any]:
    """The result for `json.dumps`: exact numbers are strings, and floats are numbers."""
    found = outcome_json(result.status, result.pivots) | _circumstances(result)
    if isinstance(result, EquilibriaResult):
        return found | _enumeration(result)
    if isinstance(result, StrategicEquilibria):
        return found | _strategic_enumeration(result)
    if isinstance(result, StrategicResult) and result.strategies is not None:
        return found | {"equilibria": [_strategic_entry(result)]}
    if not result.kind.is_game:
        return found | _numeric_fields(result)
    entry = _numeric_fields(result)
    if not result.status.answered:
        return found | entry | {"equilibria": []}
    if (ess := getattr(result, "ess", None)) is not None:
        entry["ess"] = ess
    if entry and (label := getattr(result, "label", None)) is not None:
        entry = {"label": int(label), "pivots": int(result.pivots)} | entry
    return found | {"equilibria": [entry] if entry else []}


def paths_json(results: Sequence[GameResult]) -> dict[str, object]:
    """The paths from all labels, with an entry for each whether or not it ended."""
    unanswered = (result.status for result in results if not result.status.answered)
    entries = [
        {
            "label": int(position if result.label is None else result.label),
            "pivots": int(result.pivots),
            "status": str(result.status),
        }
        | _circumstances(result)
        | _numeric_fields(result)
        for position, result in enumerate(results)
    ]
    pivots = sum(result.pivots for result in results)
    return outcome_json(next(unanswered, Status.SOLVED), pivots) | {"equilibria": entries}


def outcome_json(status: Status, pivots: int) -> dict[str, object]:
    return {"format_version": FORMAT_VERSION, "status": str(status), "pivots": int(pivots)}


def _circumstances(result: Result) -> dict[str, object]:
    found: dict[str, object] = {}
    for name in "route", "best", "steps":
        if (value := getattr(result, name, None)) is not None:
            found[name] = value
    if result.cycle:
        found |= {"period": result.period, "cycle": [list(pivot) for pivot in result.cycle]}
    if (residual := getattr(result, "residual", None)) is not None:
        found["residual"] = numbers_json(float(residual))
    return found


def _numeric_fields(holder: Result) -> dict[str, object]:
    values = {name: getattr(holder, name, None) for name in _NUMERIC_FIELDS}
    fields = {name: numbers_json(value) for name, value in values.items() if value is not None}
    if worst := getattr(holder, "worst_rows", ()):
        fields["worst_rows"] = list(map(list, worst))
    if any(names := getattr(holder, "_names", ((), ()))):
        fields |= {"variables": list(names[0]), "rows": list(names[1])}
    if (proof := getattr(holder, "proof", None)) is not None:
        fields["proof"] = [
            step._asdict() if isinstance(step, Branching) else {"weights": numbers_json(step)}
            for step in proof
        ]
    return fields


def numbers_json(value: object) -> object:
    """A number, or nested sequences and dictionaries of them."""
    if isinstance(value, dict):
        return {name: numbers_json(each) for name, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return list(map(numbers_json, value))
    if isinstance(value, float) and math.isfinite(value):
        # Adding zero turns -0.0 into 0.0.
        return value + 0.0
    return number_text(value)


def _strategy(strategy: Array) -> list[str] | list[float]:
    """Several times as fast as `numbers_json`, for lists with millions of entries."""
    if is_exact(strategy):
        with suppress(ValueError):  # Python refuses to print very long integers.
            return list(map(str, strategy.tolist()))
    return cast(list[str] | list[float], numbers_json(strategy))


def _enumeration(result: EquilibriaResult) -> dict[str, object]:
    witness = result.witness and {
        "player": int(result.witness.player),
        "strategy": numbers_json(result.witness.strategy),
        "best_responses": list(map(int, result.witness.best_responses)),
    }
    vector, payoff, moves = once_each(_strategy), once_each(numbers_json), once_each(numbers_json)
    return {
        **{limit: True for limit in ("pure", "only_symmetric") if getattr(result, limit)},
        "equilibria": [
            {
                "x": vector(each.x),
                "y": vector(each.y),
                "payoffs": [payoff(each.payoffs[0]), payoff(each.payoffs[1])],
                "index": None if each.index is None else int(each.index),
                "ess": each.ess,
            }
            | (
                {"moves": {name: moves(own) for name, own in each.moves.items()}}
                if each.moves
                else {}
            )
            for each in result
        ],
        "nash_subsets": [list(map(int, subset)) for subset in result.nash_subsets],
        "components": [list(map(int, component)) for component in result.components],
        **({"same_outcomes": list(map(list, result.same_outcomes))} if result._tree else {}),
        "complete": bool(result.complete),
        "degenerate": None if result.degenerate is None else bool(result.degenerate),
        "witness": witness,
    }


def _strategic_entry(found: StrategicResult | StrategicEquilibrium) -> dict[str, object]:
    numbers = {"strategies": numbers_json(found.strategies), "payoffs": numbers_json(found.payoffs)}
    return numbers | {"radius": found.radius}


def _strategic_enumeration(result: StrategicEquilibria) -> dict[str, object]:
    return {
        **({"pure": True} if result.pure else {}),
        "equilibria": list(map(_strategic_entry, result)),
        "nash_subsets": list(map(list, result.nash_subsets)),
        "complete": result.complete,
        "open_supports": [list(map(list, support)) for support in result.open_supports],
    }


def gambit_lines(result: Result, decimals: int | None = None) -> list[str]:
    """A line for each equilibrium: all of the first player's probabilities, then the next one's."""
    if not result.kind.is_game:
        raise InputError("only equilibria can be written as Gambit's NE lines; use --json")
    if decimals is not None and not 0 <= decimals <= MAX_DIGITS:
        raise InputError(f"--decimals must be from 0 to {MAX_DIGITS:,}, not {decimals}")

    @once_each
    def text(strategy: Array) -> str:
        if decimals is None:
            return ",".join(map(str, _strategy(strategy)))
        return ",".join(rounded(number) if number else zero for number in strategy.tolist())

    rounded = cache(partial(decimal_text, places=decimals or 0))
    zero = rounded(0)
    return [",".join(["NE", *map(text, profile)]) for profile in result._profiles]


def equilibria_json_text(result: EquilibriaResult) -> str:
    """As `json.dumps(result_json(result))`, with a shared strategy encoded once."""
    document = result_json(result)
    if len(result.components) == len(result):  # No two have a strategy in common.
        return json.dumps(document)
    shared: Callable[[object], str] = once_each(json.dumps)

    def encoded(key: str, value: list[object]) -> str:
        return f"[{shared(value[0])}, {shared(value[1])}]" if key == "payoffs" else shared(value)

    entries = (
        _object([f'"{key}": {encoded(key, value)}' for key, value in entry.items()])
        for entry in document["equilibria"]
    )
    return _object(
        f'"{key}": ' + (f"[{', '.join(entries)}]" if key == "equilibria" else json.dumps(value))
        for key, value in document.items()
    )


def _object(members: Iterable[str]) -> str:
    return "{" + ", ".join(members) + "}"
