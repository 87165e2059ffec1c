"""How problems and results show themselves: a short `repr`, and a table in notebooks."""

from fractions import Fraction

import numpy as np

from lcpsolve.model.numbers import number_text

_MOST_ENTRIES = 12
# Degeneracy is worked out when first read, and a repr should not depend on whether it has been.
_HIDDEN = "names", "route", "degenerate", "witness"


class DisplayedProblem:
    """Shows its data in a notebook."""

    def _repr_html_(self) -> str:
        from lcpsolve.views.notebook import problem_html

        return problem_html(self)


class Displayed:
    """For dataclasses: shows the fields that are set."""

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_text(value)}" for name, value in self._shown())
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        from lcpsolve.views.notebook import result_html

        return result_html(self, [(name, self._cell(name, value)) for name, value in self._shown()])

    def _cell(self, field: str, value: object) -> str:
        names = dict(zip("xy", getattr(self, "names", ()), strict=False)).get(field, ())
        if not (any(names) and isinstance(value, np.ndarray)):
            return _text(value)
        return _joined([f"{names[i]}: {_text(value[i])}" for i in np.flatnonzero(value)])

    def _shown(self) -> list[tuple[str, object]]:
        return [
            (name, value)
            for name, value in vars(self).items()
            if name not in _HIDDEN and name[0] != "_" and value is not None and not _is_empty(value)
        ]


def _is_empty(value: object) -> bool:
    return isinstance(value, tuple | np.ndarray) and len(value) == 0


def _text(value: object) -> str:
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
