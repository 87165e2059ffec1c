"""Words an offer: the flags of a reading, and the problem that they give."""

import shlex

from lcpsolve.formats.text.hints import ReadingOptions, flag
from lcpsolve.formats.text.messages import listed
from lcpsolve.model.numbers import Number, fraction
from lcpsolve.model.problems import LCP, Game, Problem

_SHOWN, _CHARACTERS = 4, 20  # Entries of a list, and the length of each, to stay on one line.
_FLOAT_BITS = 1000  # A longer numerator or denominator may overflow a float.


def as_flags(options: ReadingOptions) -> str:
    words = []
    for name, value in options.items():
        text = shlex.quote(str(value))
        argument = "" if value is True else f"={text}" if text[0] == "-" else f" {text}"
        words.append(flag(name) + argument)
    return " ".join(words)


def as_keywords(options: ReadingOptions) -> str:
    return f"read(frame, {', '.join(f'{name}={value!r}' for name, value in options.items())})"


def described(problem: Problem) -> str:
    """The size, the first names and the first numbers, in one line."""
    if isinstance(problem, LCP):
        q = list(map(_short, problem.q[: _SHOWN + 1]))
        return f"LCP with n = {len(problem.q)}; q is {listed(q, _SHOWN)}"
    assert isinstance(problem, Game), "only games and LCPs come in formats that raise questions"
    (m, n), A, B = problem.shape, problem.A, problem.B
    zero_sum = bool((A[0] == -B[0]).all() and (A == -B).all())
    pairs = zip(A[0, : _SHOWN + 1], B[0], strict=False)
    cells = [_short(a) if zero_sum else f"({_short(a)}, {_short(b)})" for a, b in pairs]
    parts = [f"{m} × {n} {'zero-sum game' if zero_sum else 'game'}"]
    for axis, names in (("rows", problem.rows), ("columns", problem.columns)):
        if any(names):
            parts.append(f"{axis} {listed([x[:_CHARACTERS] for x in names[: _SHOWN + 1]], _SHOWN)}")
    return "; ".join([*parts, f"first row {listed(cells, _SHOWN)}"])


def _short(number: Number) -> str:
    exact = fraction(number)
    if max(abs(exact.numerator), exact.denominator).bit_length() > _FLOAT_BITS:
        return "..."
    return f"{float(exact):.10g}" if 10**20 % exact.denominator == 0 else str(exact)[:_CHARACTERS]
