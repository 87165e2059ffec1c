"""How results show themselves: a short `repr`, and a table in notebooks."""

from fractions import Fraction
from typing import Any

import numpy as np

from lcpsolve.model.numbers import number_text

_MOST_ENTRIES = 12
# Degeneracy is worked out when first read, and a repr should not depend on whether it has been.
_HIDDEN = "names", "degenerate", "witness"


class DisplayedProblem:
    """Shows its data in a notebook."""


class Displayed:
    """For dataclasses: shows the fields that are set."""

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_text(value)}" for name, value in self._shown())
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        from html import escape

        rows = "".join(
            f"<tr><th>{name}</th><td>{escape(self._cell(name, value))}</td></tr>"
            for name, value in self._shown()
        )
        # The classes stop MathJax from reading a name such as $a$ as a formula.
        return (
            f'<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{type(self).__name__}</caption>{rows}</table>"
        )

    def _cell(self, field: str, value: Any) -> str:
        names = dict(zip("xy", getattr(self, "names", ()), strict=False)).get(field, ())
        if not any(names):
            return _text(value)
        return _joined([f"{names[i]}: {_text(value[i])}" for i in np.flatnonzero(value)])

    def _shown(self) -> list[tuple[str, Any]]:
        return [
            (name, value)
            for name, value in vars(self).items()
            if name not in _HIDDEN and name[0] != "_" and value is not None and not _is_empty(value)
        ]


def _is_empty(value: Any) -> bool:
    return isinstance(value, tuple | np.ndarray) and len(value) == 0


def _text(value: Any) -> str:
    if isinstance(value, tuple | np.ndarray):
        shown = [_text(entry) for entry in value[: _MOST_ENTRIES + 1]]
        left, right = (
            ("(", "," * (len(value) == 1) + ")") if isinstance(value, tuple) else ("[", "]")
        )
        return left + _joined(shown, len(value)) + right
    if isinstance(value, float):
        return f"{value:.6g}"
    return number_text(value) if isinstance(value, Fraction) else str(value)


def _joined(entries: list[str], count: int = 0) -> str:
    rest = max(count, len(entries)) - _MOST_ENTRIES
    return ", ".join(entries[:_MOST_ENTRIES] + [f"… {rest} more"] * (rest > 0))
