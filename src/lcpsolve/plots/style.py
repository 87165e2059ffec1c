"""The look that all pictures share, whatever style the caller has set for their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.ft2font import FT2Font

Look: TypeAlias = dict[str, Any]
"""Keywords for a matplotlib artist, which have no narrower type."""

# Okabe and Ito's colours, which stay apart under each common kind of colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
SKY, RED, YELLOW = "#56b4e9", "#d55e00", "#f0e442"
TINTS = "#a9d8f4", "#f9d48a", "#9fdcc6"  # Sky, orange and green, pale enough to write on.
INK, GREY, FAINT, PALE = "#1a1a1a", "#707070", "#bdbdbd", "#ececec"


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            'pictures need matplotlib; run pip install ".[plot]" in a clone of lcpsolve, '
            "or pip install matplotlib",
            name="matplotlib",
        ) from None


def fonts() -> list["FT2Font"]:
    """Those of the caller's `font.family`, for names in other scripts, and matplotlib's own."""
    from matplotlib import rcParams
    from matplotlib.font_manager import FontProperties, findfont, get_font

    families = dict.fromkeys([*rcParams["font.family"], "DejaVu Sans"])
    return [get_font(findfont(FontProperties(family=[family]))) for family in families]


@contextmanager
def house_style() -> Iterator[None]:
    """Matplotlib's settings while a picture is made or saved. The caller's come back afterwards."""
    require_matplotlib()
    from matplotlib.style import context

    settings = {
        "font.family": [*dict.fromkeys(font.family_name for font in fonts()), "sans-serif"],
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "svg.fonttype": "none",  # Text stays text, to be searched and edited.
        "svg.hashsalt": "lcpsolve",  # The same picture gives the same bytes.
    }
    with context(["default", settings]):
        yield


def new_figure(width: float, height: float, layout: str = "none") -> "Figure":
    """A figure of so many inches that pyplot knows nothing of, and that needs no display."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), layout=layout)  # type: ignore[arg-type]
    FigureCanvasAgg(figure)
    return figure
