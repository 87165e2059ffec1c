"""Words for pictures: names that stay text, and numbers that stay short."""

import textwrap

from lcpsolve.formats.output import plain
from lcpsolve.model.numbers import Array, Number, nearest_float, number_text
from lcpsolve.model.results import Result, Status
from lcpsolve.study.plots.style import fonts

_LONGEST_FRACTION = 9


def literal(name: str, width: int, lines: int = 1) -> str:
    """`name` cut to fit, in a form that matplotlib draws as it is and without a warning."""
    available = fonts()
    drawable = "".join(
        each if any(font.get_char_index(ord(each)) for font in available) else ascii(each)[1:-1]
        for each in plain(" ".join(name[: 4 * width * lines].split()))
    )
    wrapped = textwrap.wrap(drawable, width) if lines > 1 else [drawable]
    last = " ".join(wrapped[lines - 1 :])
    kept = [*wrapped[: lines - 1], last if len(last) <= width else last[: width - 1] + "…"]
    return "\n".join(filter(None, kept)).replace("$", r"\$")


def titled(subject: str, title: str) -> str:
    return f"{subject}: {literal(title, 60)}" if title.strip() else subject


def vector(probabilities: Array) -> str:
    return f"({', '.join(map(_probability, probabilities))})"


def _probability(value: Number) -> str:
    text = number_text(value)
    return text if len(text) <= _LONGEST_FRACTION else f"≈{nearest_float(value):.3g}"


def ending(result: Result) -> str:
    """How a run ended, as in `optimal after 3 pivots`."""
    pivots = f"{result.pivots:,} pivot{'' if result.pivots == 1 else 's'}"
    if result.status == Status.CYCLED:
        return f"cycled with period {result.period}"
    return f"{result.status.replace('_', ' ')} after {pivots}"
