"""Finds the blocks of values among a table's rows, with their labels and titles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, count

from lcpsolve.formats.tables.cells import (
    fault,
    is_index,
    is_numeric,
    is_pair,
    is_sure_pair,
    is_text,
    is_value,
)
from lcpsolve.formats.tables.rows import Row, trimmed
from lcpsolve.model.errors import InputError

_CREDIT = re.compile(r"(?i)(?:sources?|notes?) ?:")
# Corners that are no strategy's name, and those that are none when they stand in a header.
_CORNER = re.compile(r"(?ai)[\w ]+\\[\w ]+|strateg(?:y|ies)|unnamed: 0")
_INDEX_HEAD = re.compile(rf"{_CORNER.pattern}|index|id|#|no\.|row|name|label")


@dataclass
class Panel:
    """A block whose cells are still text. Its values stand in the columns `start` to `end`."""

    body: list[Row]
    above: list[Row]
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
        return [_cell(row, index) for row in self.body]

    @property
    def row_labels(self) -> list[str] | None:
        return self.column(self.start - 1) if self.start > self.left else None

    @property
    def column_labels(self) -> list[str] | None:
        return self.header.cells[self.start :] if self.header else None

    @property
    def headed_q(self) -> bool:
        """Any of several header rows may be the one that says q."""
        heads = [row for row in self.above if len(row.cells) == self.end > 1]
        return any(map(_ends_in_q, [*heads, self.header] if self.header else heads))

    def error(self, row: Row, cause: str, column: int | None = None) -> InputError:
        place = [f"sheet '{self.sheet}'"] * bool(self.sheet)
        place += [] if column is None else [f"column {self.shift + column + 1}"]
        return InputError(f"{', '.join(place)}: {cause}" if place else cause, line=row.line)


def find_panels(rows: list[Row], typed: bool = False, sheet: str = "") -> list[Panel]:
    """`typed` says that blanks separate the cells, so that a title has several of them."""
    panels: list[Panel] = []
    for shift, part in _side_by_side(rows):
        found = _runs(part, sheet, shift)
        for previous, panel in zip([None, *found], found, strict=False):
            _find_labels(panel, previous, typed)
        panels += _without_stray_blanks(found)
    return panels


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if 0 <= index < len(row.cells) else ""


def _indent(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def _ends_in_q(row: Row) -> bool:
    return row.cells[-1].lower() == "q"


def _side_by_side(rows: list[Row]) -> Iterator[tuple[int, list[Row]]]:
    """The rows, cut in two if empty columns run between two blocks."""
    used: set[int] = set()
    for row in rows:
        if len(row.cells) > 1 and any(map(is_value, row.cells)):
            used.update(compress(count(), row.cells))
    gap = sorted(set(range(min(used, default=0), max(used, default=0))) - used)
    parted = gap and gap[-1] - gap[0] + 1 == len(gap) and gap[0] > min(used) + 1
    if not parted or any(_cell(row, gap[0]) for row in rows):
        yield 0, rows
        return
    for first, last in ((0, gap[0]), (gap[0], None)):
        yield first, [trimmed(row.line, row.cells[first:last]) for row in rows]


def _runs(rows: list[Row], sheet: str, shift: int) -> list[Panel]:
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
    if text and panels:
        last = panels[-1]
        # Text after a lone block may be all that is left of a second one.
        complete = len(panels) > 1 or _has_pairs(last) or _is_note(text)
        if not complete or text[0].line == last.body[-1].line + 1:
            raise last.error(
                text[0],
                "this row's numbers are missing; is the file cut short? "
                "If it is a note, remove it or start it with #",
            )
    return panels


def _repeats_header(row: Row, body: list[Row]) -> bool:
    """pandas appends a second frame to the first with no blank row."""
    return row.cells == body[0].cells and _indent(row) > _indent(body[-1])


def _is_note(text: list[Row]) -> bool:
    """Whether the rows are sentences or a credit, as no caption or header is."""
    lines = [" ".join(filter(None, row.cells)) for row in text]
    return bool(_CREDIT.match(lines[0])) or (lines[-1].endswith(".") and lines[-1].count(" ") > 2)


def _holds_values(row: Row, running: bool) -> bool:
    if any(map(is_value, row.cells)):
        return True
    # One date may be part of a title; a row of them is a row of spoiled fractions.
    return sum(map(is_numeric, row.cells)) >= (1 if running else 2)


def _has_pairs(panel: Panel) -> bool:
    # The first cell may be a name such as (2, 0).
    cells = panel.body[-1].cells
    return any(map(is_sure_pair, cells[1:] or cells))


def _find_labels(panel: Panel, previous: Panel | None, typed: bool) -> None:
    panel.left = panel.start = min(map(_indent, panel.body))
    panel.end = max(len(row.cells) for row in panel.body)
    _take_numeric_header(panel)
    while panel.start < panel.end - 1 and _holds_names(panel, panel.start):
        panel.start += 1
    if panel.header is None and panel.above:
        _take_text_header(panel, typed)
    if panel.header and panel.start == panel.left < panel.end - 1:
        corner = _cell(panel.header, panel.left)
        too_wide_for_lcp = panel.headed_q and panel.end - panel.left == len(panel.body) + 2
        # `No` heads row numbers, but is also the strategy beside `Yes`.
        may_number = too_wide_for_lcp or (corner.lower() == "no" and panel.end - panel.left > 2)
        if _INDEX_HEAD.fullmatch(corner) or (may_number and is_index(panel.column(panel.left))):
            panel.start += 1
    if not panel.header and previous and (previous.left, previous.end) == (panel.left, panel.end):
        panel.start = max(panel.start, previous.start)


def _holds_names(panel: Panel, index: int) -> bool:
    cells = list(filter(None, panel.column(index)))
    headed = index == panel.left and (panel.header or panel.above)
    if headed and _has_pairs(panel) and not any(map(is_pair, cells)):
        return all(is_text(cell) or is_value(cell) for cell in cells)
    return any(map(is_text, cells)) and not any(map(is_value, cells))


def _take_numeric_header(panel: Panel) -> None:
    """A header with numbers in it looks like a row of values, unless something marks it."""
    if len(panel.body) < 2:
        return
    first, second = panel.body[:2]
    indent = _indent(first)
    if indent > panel.left and not is_text(_cell(second, indent)):
        panel.start = indent
    elif _has_named_corner(panel) and not _ends_in_q(first):
        panel.start = indent + 1
    elif not _ends_in_q(first) and not (_has_pairs(panel) and _lacks_pairs(first)):
        return
    names = panel.above[-1].cells if panel.above else []
    if indent > panel.left and len(names) == panel.end > indent + 1 and all(names[indent:]):
        raise panel.error(first, "this row's name is missing; add it, or keep only one header row")
    panel.header = panel.body.pop(0)
    if len(first.cells) != panel.end:
        raise _header_mismatch(panel, first)


def _has_named_corner(panel: Panel) -> bool:
    """Whether the first row opens with text, and is a header though the rest of it is numbers."""
    first = panel.body[0]
    corner, *labels = panel.column(_indent(first))
    if not is_text(corner) or (is_sure_pair(first.cells[-1]) and _has_pairs(panel)):
        return False
    headed = bool(panel.above) and len(panel.above[-1].cells) == panel.end
    named = _CORNER.fullmatch(corner) and not any("\\" in label for label in labels)
    heads = first.cells[_indent(first) + 1 :]
    numbered = len(heads) > 1 < len(labels) and (
        heads == labels or (is_index(heads) and is_index(labels))
    )
    return first.ruled or (bool(named or numbered) and not headed)


def _lacks_pairs(row: Row) -> bool:
    return all(not cell or is_text(cell) or is_value(cell) for cell in row.cells) and not any(
        map(is_pair, row.cells)
    )


def _take_text_header(panel: Panel, typed: bool) -> None:
    row = panel.above[-1]
    names = len(list(filter(None, row.cells)))
    adjacent = row.line + 1 + row.ruled >= panel.body[0].line
    indent, width = _indent(row), len(row.cells)
    numbered = is_index(panel.column(panel.left))
    if typed and not adjacent:
        return
    if width == panel.end and indent == panel.start + 1 and (names > 1 or numbered):
        panel.start = indent
    elif width == panel.end and (names > 1 or indent == panel.start > 0 or _ends_in_q(row)):
        pass
    elif names == 1:
        return
    elif width == panel.end - 1 and indent == 0 and (panel.start or (numbered and not typed)):
        # R leaves the corner out altogether.
        row = row._replace(cells=["", *row.cells])
        panel.start = max(panel.start, 1)
    elif adjacent and not typed:
        raise _header_mismatch(panel, row)
    else:
        return
    panel.header = row
    panel.above.pop()


def _header_mismatch(panel: Panel, header: Row) -> InputError:
    if len(header.cells) > panel.end:
        cause = "the cell is empty, though the header names this column; fill in the missing values"
        return panel.error(panel.body[0], cause, panel.end)
    widest = next(row for row in panel.body if len(row.cells) == panel.end)
    return panel.error(
        widest,
        f"this row has {panel.end} cells but the header has {len(header.cells)}; name every "
        "column, and put quotes around a cell with a comma in it",
    )


def _without_stray_blanks(panels: list[Panel]) -> list[Panel]:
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
    first = group[0]
    heights = [len(panel.body) for panel in group]
    labels = [label for panel in group for label in panel.row_labels or ()]
    if len(set(labels)) < len(labels):
        return False
    if first.headed_q or (len(group) > 2 and max(heights) == 1):
        return True
    if not labels and not _has_pairs(first) and not _has_pairs(group[-1]):
        return False
    return heights != [heights[0]] * 2 or (heights[0] == 1 and bool(first.header or not labels))


def refuse_valueless(rows: list[Row]) -> InputError:
    """The error for rows in which no block was found."""
    for row in rows:
        if spoiled := next(filter(is_numeric, row.cells[-1:]), None):
            return InputError(fault(spoiled), line=row.line)
    return InputError(
        "found no table of numbers, and no known format (.nfg, .efg, .gam, JSON, lrsnash, "
        "von Stengel, Siconos, MPS, Matrix Market); are the rows missing?"
    )
