"""One player's half of the best-response diagram: a triangle, a segment or a point."""

import cmath
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from lcpsolve.plots import style
from lcpsolve.plots.board import Board, Point, Points, along, around, curve
from lcpsolve.plots.diagram_geometry import Step, Strategy

Key = TypeVar("Key", bound=Hashable)

_SIDE = 3.7
_BASE = [-_SIDE / 2 + 0j, _SIDE / 2 + 0j]
_CORNERS = {1: [0j], 2: _BASE, 3: [*_BASE, _SIDE * 0.75**0.5 * 1j]}
ORIGIN_HEIGHT = {1: 1.6, 2: 1.6, 3: 4.5}
"""How far above the base the artificial equilibrium is: from there it sees every corner."""

_BAR = 0.11j  # A segment is drawn as a bar, this much thicker on either side.
UNPLAYED = "white"
STAR: style.Look = {"marker": "*", "color": style.YELLOW, "markeredgecolor": style.INK}
CONTINUUM: style.Look = {"color": style.YELLOW, "linewidth": 8, "solid_capstyle": "round"}
PATH_COLOUR = "#b83c00"


def badge(colour: str) -> style.Look:
    """The look of a label: its number in a circle."""
    return {"bbox": {"boxstyle": "circle,pad=0.2", "fc": colour, "ec": style.INK, "lw": 0.8}}


class Simplex:
    """Draw first and name afterwards, so that the names know what to keep clear of."""

    def __init__(self, board: Board, base: Point, strategies: int) -> None:
        self._board = board
        self._corners = base + np.array(_CORNERS[strategies])
        self._centre = complex(self._corners.mean())
        self._origin = base + ORIGIN_HEIGHT[strategies] * 1j

    def draw_outline(self) -> None:
        for k, corner in enumerate(self._corners):
            self._board.line(self._edge(self._origin, corner), color=style.GREY, lw=1, ls=":")
            if len(self._corners) == 3:
                self._board.line(curve(self._corners[k - 1], corner), color=style.INK, lw=1.2)
        self._board.dot(self._origin, 9, color="white", markeredgecolor=style.INK, zorder=7)
        self._board.write("E0 (artificial)", [self._origin + 0.22j])

    def draw_region(self, region: Collection[Strategy], colour: str, gid: str) -> None:
        points = self._hull(region)
        if len(points) == 1:
            self._board.dot(points[0], 25, color=colour, mec=style.INK, zorder=2.1, gid=gid)
            return
        for point in points:
            self._board.dot(point, 4, color=style.INK, zorder=5)
        if len(points) == 2:
            offset = _BAR * np.exp(1j * np.angle(points[1] - points[0]))
            points = np.concatenate([points - offset, points[::-1] + offset])
        self._board.axes.fill(points.real, points.imag, color=colour, zorder=0, gid=gid)
        for k, point in enumerate(points):
            self._board.line(curve(points[k - 1], point), color=style.INK, lw=0.7, zorder=1)

    def draw_continuum(self, corners: Collection[Strategy]) -> None:
        points = self._hull(corners)
        ring = np.append(points, points[0])
        if len(points) > 2:
            look: style.Look = {"fill": False, "hatch": "xx", "color": style.YELLOW}
            self._board.axes.fill(ring.real, ring.imag, zorder=0.5, **look)
        if len(points) > 1:
            self._board.line(ring, zorder=2.2, gid="continuum", **CONTINUUM)

    def draw_step(self, step: Step, gid: str) -> None:
        points = self._edge(self._at(step.start), self._at(step.end))
        self._board.line(points, color=PATH_COLOUR, lw=2.4, zorder=4, gid=gid)
        if (length := abs(points[-1] - points[0])) > 0.15:
            # The head stops short of the end, where a star would hide it.
            tip = np.flatnonzero(abs(points - points[-1]) > min(0.15, length / 4))[-1]
            heading = points[tip] - points[tip - 1]
            head = points[tip] + heading / abs(heading) * np.array(
                [0.04, -0.12 + 0.07j, -0.12 - 0.07j]
            )
            self._board.axes.fill(head.real, head.imag, color=PATH_COLOUR, lw=0, zorder=6)

    def draw_equilibrium(self, strategy: Strategy, gid: str) -> None:
        self._board.dot(self._at(strategy), 17, zorder=8, gid=gid, **STAR)

    def name_corners(self, names: Sequence[str]) -> None:
        for k, (corner, name) in enumerate(zip(self._corners, names, strict=True)):
            beside_apex = [corner + 0.3 + 0.06 * step for step in range(10)]
            below = [corner - (0.68j if len(self._corners) == 2 else 0.45j)]
            self._board.write(name, beside_apex if k == 2 else below, fontstyle="italic")

    def name_region(self, region: Collection[Strategy], label: int, colour: str) -> None:
        """Inside an area that has the room; else beside the set, tied to it by a thin line."""
        points = self._hull(region)
        middle, look = complex(points.mean()), badge(colour)
        if inside := [at for at in [middle, *around(middle, 1, 0.14)] if _depth(at, points) > 0.15]:
            self._board.write(str(label), inside, **look)
        elif colour == UNPLAYED:  # A side of the triangle, or an end of the segment.
            middle = complex(self._hull([each for each in region if max(each) == 1]).mean())
            outward = (middle - self._centre) / abs(middle - self._centre)
            shifts = [0.3 + 0.08j * k for k in sorted(range(-9, 10), key=abs)]
            self._board.write(str(label), [middle + outward * each for each in shifts], **look)
        else:
            toward = middle - self._centre if len(self._corners) == 3 else -1j
            at = self._board.write(str(label), around(middle, toward, 0.36), **look)
            self._board.line(curve(middle, at), color=style.INK, lw=0.7, zorder=3)

    def name_steps(self, steps: dict[int, Step]) -> None:
        ends = {k: frozenset([step.start, step.end]) for k, step in steps.items()}
        for numbers in _grouped(ends.items()).values():
            start, end = self._at(steps[numbers[0]].start), self._at(steps[numbers[0]].end)
            text = ", ".join(map(str, numbers))
            box = {"boxstyle": "square,pad=0.2", "fc": PATH_COLOUR, "ec": "none"}
            look: style.Look = {"color": "white", "fontweight": "bold", "fontsize": 9}
            if abs(end - start) > 0.55 + 0.08 * len(text):
                self._board.write(text, along(self._edge(start, end))[:9], bbox=box, **look)
                continue
            middle = (start + end) / 2
            text = f"↻ {text}" if steps[numbers[0]].start == steps[numbers[0]].end else text
            at = self._board.write(text, self._beside(middle, 0.34), bbox=box, **look)
            self._board.line(curve(middle, at), color=PATH_COLOUR, lw=0.8, zorder=3)

    def name_equilibria(self, strategies: Sequence[Strategy]) -> None:
        for strategy, numbers in _grouped(enumerate(strategies, start=1)).items():
            star = self._at(strategy)
            text = ", ".join(f"E{k}" for k in numbers)
            at = self._board.write(text, self._beside(star, 0.3), fontweight="bold")
            if abs(at - star) > 0.35 + 0.04 * len(text):
                reach = 1 - 0.17 / abs(at - star)
                self._board.line(curve(star, star + reach * (at - star)), color=style.GREY, lw=0.7)

    def _at(self, strategy: Strategy) -> Point:
        weights = np.array(strategy, dtype=float)
        return complex(weights @ self._corners) if weights.any() else self._origin

    def _hull(self, corners: Collection[Strategy]) -> Points:
        """The corners of a convex set, counterclockwise."""
        points = list(map(self._at, sorted(set(corners))))
        middle = sum(points) / len(points)
        return np.array(sorted(points, key=lambda point: cmath.phase(point - middle)))

    def _edge(self, start: Point, end: Point) -> Points:
        """Straight, but for the edges from the origin that must bow round the triangle."""
        bows = len(self._corners) == 3 and self._origin in (start, end)
        return curve(start, end, 0.17 * (end - start).real / (_SIDE / 2) if bows else 0)

    def _beside(self, point: Point, nearest: float) -> list[Point]:
        outward = point - self._centre if len(self._corners) == 3 else 1j
        return around(point, outward, nearest)


def _depth(point: Point, polygon: Points) -> float:
    """The distance from a point to the nearest side: negative outside, and at most 0 if flat."""
    sides = np.roll(polygon, -1) - polygon
    return float(((point - polygon) * np.exp(-1j * np.angle(sides))).imag.min()) * (len(sides) > 2)


def _grouped(numbered: Iterable[tuple[int, Key]]) -> dict[Key, list[int]]:
    groups: dict[Key, list[int]] = {}
    for number, key in numbered:
        groups.setdefault(key, []).append(number)
    return groups
