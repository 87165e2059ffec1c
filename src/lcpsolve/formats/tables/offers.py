"""How a reading is put to the user: its flags, and enough of the problem to know it by."""

import shlex
from collections.abc import Sequence

from lcpsolve.formats.text.hints import ReadingOptions
from lcpsolve.model.numbers import Number, fraction
from lcpsolve.model.problems import LCP, Game

_SHOWN, _SHOWN_CHARACTERS = 4, 20
"""Entries of a list, and the length of each, so that an offer stays on one line."""
_FLOAT_BITS = 1000
"""A longer numerator or denominator may overflow a float."""


def as_flags(options: ReadingOptions) -> str:
    words = []
    for name, value in options.items():
        flag, text = "--as" if name == "kind" else f"--{name}", shlex.quote(str(value))
        words.append(f"{flag}={text}" if text.startswith("-") else f"{flag} {text}")
    return " ".join(words)


def as_keywords(options: ReadingOptions) -> str:
    keywords = ", ".join(f"{name}={value!r}" for name, value in options.items())
    return f"read(frame, {keywords})"


def described(problem: Game | LCP) -> str:
    """The size, the first names and the first numbers, in one line."""
    if isinstance(problem, LCP):
        q = list(map(_short, problem.q[: _SHOWN + 1]))
        return f"LCP with n = {len(problem.q)}; q is {_some(q)}"
    m, n = problem.shape
    A, B = problem.A, problem.B
    zero_sum = bool((A[0] == -B[0]).all() and (A == -B).all())
    pairs = zip(A[0, : _SHOWN + 1], B[0], strict=False)
    cells = [_short(a) if zero_sum else f"({_short(a)}, {_short(b)})" for a, b in pairs]
    parts = [f"{m} × {n} {'zero-sum game' if zero_sum else 'game'}"]
    for axis, names in (("rows", problem.rows), ("columns", problem.columns)):
        if any(names):
            parts.append(
                f"{axis} {_some([name[:_SHOWN_CHARACTERS] for name in names[: _SHOWN + 1]])}"
            )
    return "; ".join([*parts, f"first row {_some(cells)}"])


def _some(words: Sequence[str]) -> str:
    return ", ".join([*words[:_SHOWN], *["..."] * (len(words) > _SHOWN)])


def _short(number: Number) -> str:
    exact = fraction(number)
    if max(abs(exact.numerator), exact.denominator).bit_length() > _FLOAT_BITS:
        return "..."
    return (
        f"{float(exact):.10g}"
        if 10**20 % exact.denominator == 0
        else str(exact)[:_SHOWN_CHARACTERS]
    )
