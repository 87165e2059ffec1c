"""Finds the blocks of values among a sheet's rows, and the text above each."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress, count, pairwise

from lcpsolve.formats.tables.cells import (
    is_bracketed,
    is_numeric,
    is_pair,
    is_text,
    is_unambiguous_pair,
    is_value,
)
from lcpsolve.formats.tables.grid import located
from lcpsolve.formats.tables.sources.rows import Row, trimmed
from lcpsolve.model.errors import InputError

_SAMPLE = 40
"""Cells of a row that show whether it holds pairs."""
_MOST_STRIPS = 40
"""Each strip is a pass over all rows, and a problem needs two at most."""


@dataclass
class Panel:
    """A block while its margins are sought. Its values stand in the columns `start` to `end`."""

    body: list[Row]
    above: list[Row]
    below: list[Row] = field(default_factory=list)
    """The text after the last block of a sheet."""
    header: Row | None = None
    left: int = 0
    start: int = 0
    end: int = 0
    sheet: str = ""
    comment: str = ""
    """The last `#` line between this block and the one before."""
    shift: int = 0
    """The columns that stand left of a block beside another, for messages."""

    def column(self, index: int) -> list[str]:
        return [row.cell(index) for row in self.body]

    @property
    def headed_q(self) -> bool:
        """Any of several header rows may be the one that says q."""
        heads = [row for row in self.above if len(row.cells) == self.end > 1]
        return any(map(ends_in_q, [*heads, self.header] if self.header else heads))

    @property
    def has_pairs(self) -> bool:
        # The first cell may be a name such as (2, 0).
        cells = self.body[-1].cells[1:_SAMPLE] or self.body[-1].cells
        return any(map(is_unambiguous_pair, cells)) or all(
            is_pair(cell) and is_bracketed(cell) for cell in cells
        )

    def error(self, row: Row, cause: str, column: int | None = None) -> InputError:
        return located(cause, row.line, self.sheet, None if column is None else self.shift + column)


def find_panels(rows: list[Row], sheet: str) -> Iterator[list[Panel]]:
    """The blocks from top to bottom, for each strip of the sheet from left to right."""
    edges = [0, *_strip_edges(rows)]
    for first, last in pairwise([*edges, None]):
        strip = rows
        if len(edges) > 1:
            strip = [trimmed(row.line, row.cells[first:last]) for row in rows]
        yield _with_numeric_heads(_panels_in_strip(strip, sheet, first or 0))


def ends_in_q(row: Row) -> bool:
    return row.cells[-1].lower() == "q"


def _strip_edges(rows: list[Row]) -> list[int]:
    """Where empty columns run between blocks, or a block's row names come again."""
    filled = [row for row in rows if len(row.cells) > 1 and any(map(is_value, reversed(row.cells)))]
    used: set[int] = set()
    for row in filled:
        used.update(compress(count(), row.cells))
    columns = sorted(used)
    cuts: list[int] = []
    for last, following in pairwise(columns):
        wide = last > (cuts[-1] + 1 if cuts else columns[0])
        if following > last + 1 and wide and not any(row.cell(last + 1) for row in rows):
            cuts.append(last + 1)
    if cuts or len(filled) < 2:
        return cuts[:_MOST_STRIPS]
    half, odd = divmod(len(filled[-1].cells), 2)
    again = all(is_text(row.cells[0]) and row.cells[0] == row.cell(half) for row in filled[-2:])
    return [half] if again and half > 2 and not odd else []


def _panels_in_strip(rows: list[Row], sheet: str, shift: int) -> list[Panel]:
    """Unbroken runs of rows with values, each with the rows of text above it."""
    panels: list[Panel] = []
    text: list[Row] = []
    comment = ""
    running = False
    for row in rows:
        holds_values = _holds_values(row, running)
        comment = row.comment or comment
        if holds_values and (not running or _repeats_header(row, panels[-1].body)):
            panels.append(Panel([], text, sheet=sheet, comment=comment, shift=shift))
            text, comment = [], ""
        if holds_values:
            panels[-1].body.append(row)
        elif row.cells:
            text.append(row)
        running = holds_values
    if panels:
        panels[-1].below = text
    return panels


def _holds_values(row: Row, running: bool) -> bool:
    if any(map(is_value, reversed(row.cells))):
        return True
    # One date may be part of a title; a row of them is a row of fractions turned into dates.
    return sum(map(is_numeric, row.cells)) >= (1 if running else 2)


def _repeats_header(row: Row, body: list[Row]) -> bool:
    """pandas appends a second frame to the first with no blank row."""
    return row.cells == body[0].cells and row.indent > body[-1].indent


def _with_numeric_heads(panels: list[Panel]) -> list[Panel]:
    """A lone row of numbers right above the text above a block is one of its header rows."""
    if len(panels) < 2 or len(panels[0].body) > 1 or len(panels[1].body) < 2:
        return panels
    (head,), block = panels[0].body, panels[1]
    adjacent = block.above and block.above[0].line == head.line + 1
    if not adjacent or (head.indent <= block.body[0].indent and not is_text(head.cells[0])):
        return panels
    if len(block.body[0].cells) - len(head.cells) in (0, 1):
        block.above[:0] = [*panels[0].above, head]
        return panels[1:]
    return panels


def without_stray_blanks(panels: list[Panel]) -> list[Panel]:
    """Joins runs that only blank rows part, where they cannot be A and B."""
    groups: list[list[Panel]] = []
    for panel in panels:
        if not groups or panel.above or panel.header or panel.start != groups[-1][0].start:
            groups.append([])
        groups[-1].append(panel)
    joined = []
    for group in groups:
        if len(group) > 1 and _is_one_block(group):
            group[0].end = max(panel.end for panel in group)
            group[0].body = [row for panel in group for row in panel.body]
            del group[1:]
        joined += group
    return joined


def _is_one_block(group: list[Panel]) -> bool:
    """Whether these runs of rows are one block with stray blank rows in it."""
    first = group[0]
    heights = [len(panel.body) for panel in group]
    named = [panel for panel in group if panel.start > panel.left]
    labels = [tuple(row.cells[: panel.start]) for panel in named for row in panel.body]
    if len(set(labels)) < len(labels):
        return False
    if first.headed_q or (len(group) > 2 and max(heights) == 1):
        return True
    if not labels and not first.has_pairs and not group[-1].has_pairs:
        return False
    return heights != [heights[0]] * 2 or (heights[0] == 1 and bool(first.header or not labels))
