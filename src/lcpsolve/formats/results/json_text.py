"""A list of equilibria as JSON text, in which a strategy that many share is encoded once."""

import json
from collections.abc import Callable, Iterable

from lcpsolve.formats.results.sharing import once_each
from lcpsolve.formats.results.writer import result_json
from lcpsolve.model.results import EquilibriaResult


def equilibria_json_text(result: EquilibriaResult) -> str:
    """The same text as `json.dumps(result_json(result))`."""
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
