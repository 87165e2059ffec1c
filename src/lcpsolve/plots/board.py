"""A drawing surface measured in inches, on which a caption finds a free place by itself."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcpsolve.model.numbers import IntArray
from lcpsolve.plots import style

Point = complex
"""x + iy in inches from the top left corner, so that y is negative on the board."""
Points = NDArray[np.complex128]

# In inches: the pitch of lines of text, and the margin kept free around a caption.
LINE_HEIGHT = 0.22
_CLEARANCE = 0.045
# Dense enough that no caption fits between two points of a curve.
_SAMPLES = np.linspace(0, 1, 49)
# Captions keep to the middle three quarters of a curve, clear of its nodes.
_PLACES = 37
# What it costs a caption to cover another, or a point of a line, against one rank of preference.
_COVERING_TEXT, _COVERING_LINE, _NEARING_LINE = 1000, 8, 2


class Board:
    """Use it within `house_style`. Only what `line`, `dot` and `write` draw is avoided later."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = style.new_figure(width, height)
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(-height, 0))
        self.axes.set_axis_off()
        self._boxes: list[tuple[Point, complex]] = []
        self._ink: list[Points] = [np.zeros(0, complex)]

    def line(self, points: Points, **look: Any) -> None:
        self._ink.append(points)
        self.axes.plot(points.real, points.imag, **look)

    def dot(self, at: Point, size: float, marker: str = "o", **look: Any) -> None:
        """`size` is in points, like that of a font."""
        self._boxes.append((at, size / 72 * (0.7 + 0.7j)))
        self.axes.plot(at.real, at.imag, marker=marker, markersize=size, linestyle="", **look)

    def write(self, text: str, places: Iterable[Point], room: float = 0, **look: Any) -> Point:
        """Centre the text at the first of `places` that is free, or else at the least crowded.

        A place with lines within `room` of the text is a little worse than a free one.
        """
        artist = self.axes.text(0, 0, text, ha="center", va="center_baseline", zorder=9, **look)
        extent = artist.get_window_extent()
        size = complex(extent.width, extent.height) / self.figure.dpi + _CLEARANCE * (1 + 1j)
        if "bbox" in look:
            size = complex(max(size.real, size.imag), size.imag) + _CLEARANCE * (1 + 1j)
        candidates = np.array(list(places))
        at = complex(candidates[np.argmin(self._costs(candidates, size, room))])
        artist.set_position((at.real, at.imag))
        self._boxes.append((at, size))
        return at

    def paragraph(self, lines: Iterable[str], at: Point, **look: Any) -> None:
        """Left-aligned lines downward from `at`, in a margin where nothing competes for room."""
        for k, line in enumerate(lines):
            self.axes.text(at.real, at.imag - k * LINE_HEIGHT, line, va="center_baseline", **look)

    def _costs(self, candidates: Points, size: complex, room: float) -> IntArray:
        centres, sizes = np.array(self._boxes, complex).reshape(-1, 2).T
        ink = np.concatenate(self._ink)
        width = self.figure.get_figwidth()
        sticks_out = abs(2 * candidates.real - width) + size.real > width
        return np.asarray(
            _COVERING_TEXT * (_overlaps(candidates, centres, sizes + size) + sticks_out)
            + _COVERING_LINE * _overlaps(candidates, ink, np.array(size))
            + _NEARING_LINE * _overlaps(candidates, ink, np.array(size + room * (2 + 2j)))
            + np.arange(len(candidates))
        )


def _overlaps(candidates: Points, centres: Points, sizes: Points) -> IntArray:
    """For each candidate, how many of these boxes it lies in."""
    gaps = 2 * (candidates[:, None] - centres)
    return np.asarray(((abs(gaps.real) < sizes.real) & (abs(gaps.imag) < sizes.imag)).sum(axis=1))


def curve(start: Point, end: Point, bend: float = 0) -> Points:
    """Points from `start` to `end`, bowed to the left by `bend` times the distance."""
    return np.asarray(start + (end - start) * (_SAMPLES + 4j * bend * _SAMPLES * (1 - _SAMPLES)))


def along(points: Points) -> list[Point]:
    """Places on a curve, from its middle outward."""
    return [complex(points[k]) for k in np.argsort(abs(_SAMPLES - 0.5), kind="stable")[:_PLACES]]


def around(centre: Point, toward: complex = 1j, nearest: float = 0.24) -> list[Point]:
    """Places in widening rings, each from the direction `toward` to its opposite."""
    turns = np.exp(1j * np.pi / 6 * np.array(sorted(range(-5, 7), key=abs)))
    heading = toward / abs(toward) if abs(toward) > 1e-9 else 1j
    radii = nearest + 0.12 * np.arange(6)
    return [complex(centre + radius * heading * turn) for radius in radii for turn in turns]
