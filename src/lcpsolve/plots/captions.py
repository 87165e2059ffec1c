"""Words for pictures: names that stay text, and numbers that stay short."""

import textwrap

from lcpsolve.formats.text.messages import plain
from lcpsolve.model.errors import counted
from lcpsolve.model.numbers import ExactArray, Number, nearest_float, number_text
from lcpsolve.model.results import Result, Status
from lcpsolve.plots.style import fonts

# A longer fraction takes more room than it tells, and is rounded.
_LONGEST_FRACTION = 9
# The width of an ordinary letter in DejaVu Sans.
_EMS_PER_LETTER = 0.6


def literal(name: str, width: int, lines: int = 1) -> str:
    """`name` in a form that matplotlib draws as it is and without a warning.

    It is cut to so many `lines`, each no wider than `width` ordinary letters.
    """
    available = fonts()
    drawable = "".join(
        each if any(font.get_char_index(ord(each)) for font in available) else ascii(each)[1:-1]
        for each in plain(" ".join(name.split())[: (width + 1) * lines + 1])
    )
    cuts = (_cut(drawable, letters, lines) for letters in range(width, 0, -1))
    fitting = (cut for cut in cuts if all(ems(line) <= width * _EMS_PER_LETTER for line in cut))
    return "\n".join(next(fitting, ["…"])).replace("$", r"\$")


def ems(line: str) -> float:
    """The width of a line, in units of the font's size."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size=1)
    return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0]


def _cut(text: str, letters: int, lines: int) -> list[str]:
    full = textwrap.wrap(text, letters)[: lines - 1]
    rest = text
    for line in full:
        rest = rest.removeprefix(line).lstrip()
    return [*full, rest if len(rest) <= letters else rest[: letters - 1] + "…"] if rest else full


def titled(subject: str, title: str) -> str:
    return f"{subject}: {literal(title, 60)}" if title.strip() else subject


def vector(probabilities: ExactArray) -> str:
    return f"({', '.join(map(probability, probabilities))})"


def probability(value: Number) -> str:
    text = f"{value:.3g}" if isinstance(value, float) else number_text(value)
    return text if len(text) <= _LONGEST_FRACTION else f"≈{nearest_float(value):.3g}"


def ending(result: Result) -> str:
    """How a run ended, as in `optimal after 3 pivots`."""
    pivots = counted(result.pivots, "pivot")
    if result.status == Status.CYCLED:
        return f"cycled with period {result.period}"
    return f"{result.status.replace('_', ' ')} after {pivots}"
