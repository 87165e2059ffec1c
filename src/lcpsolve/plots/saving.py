"""Writes a figure as PNG or SVG, whole or not at all."""

import io
import os
from typing import TYPE_CHECKING

from lcpsolve.formats.files import check_destination, write_whole
from lcpsolve.formats.text.source import Path, display_name
from lcpsolve.model.errors import InputError
from lcpsolve.plots.style import house_style, require_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DOTS_PER_INCH = 90


def check_target(path: Path, *, overwrite: bool) -> None:
    """Refuse now what `save` would refuse, before any time goes into the picture."""
    require_matplotlib()
    if _format(path) not in ("png", "svg"):
        cause = "pictures are PNG or SVG; end the name in .png or .svg"
        raise InputError(cause, display_name(path))
    check_destination(path, overwrite=overwrite)


def save(figure: "Figure", path: Path, *, overwrite: bool) -> None:
    check_target(path, overwrite=overwrite)
    write_whole(path, picture_bytes(figure, _format(path)), overwrite=overwrite)


def picture_bytes(figure: "Figure", format: str) -> bytes:
    picture = io.BytesIO()
    with house_style():
        figure.savefig(picture, format=format, dpi=_DOTS_PER_INCH, metadata={"Date": None})
    return picture.getvalue()


def _format(path: Path) -> str:
    return os.path.splitext(path)[1][1:].lower()
