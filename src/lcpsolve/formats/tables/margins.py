"""Finds the header and the row names of a block, where the way it is written marks them."""

import re

from lcpsolve.formats.tables.cells import (
    is_index,
    is_pair,
    is_placeholder,
    is_text,
    is_value,
)
from lcpsolve.formats.tables.panels import Panel, ends_in_q
from lcpsolve.formats.tables.sources.rows import Row
from lcpsolve.model.errors import InputError

# Corners that are no strategy's name, and those that are none when they stand in a header.
_CORNER = re.compile(r"(?i)[\w ]+\\[\w ]+|strateg(?:y|ies)|unnamed: 0(?:\.\d)?|.*[↓→].*")
_INDEX_HEAD = re.compile(rf"{_CORNER.pattern}|index|id|#|no\.|row|name|label")


def find_margins(panel: Panel, previous: Panel | None, typed: bool) -> None:
    """`typed` says that blanks separate the cells, so that a title has several of them."""
    panel.start = panel.left
    _drop_sizes(panel)
    _take_numeric_header(panel)
    while panel.start < panel.end - 1 and _holds_names(panel, panel.start):
        panel.start += 1
    if panel.header is None and panel.above:
        _take_text_header(panel, typed)
    if panel.header and panel.start == panel.left < panel.end - 1:
        corner = panel.header.cell(panel.left)
        too_wide_for_lcp = panel.headed_q and panel.end - panel.left == len(panel.body) + 2
        # `No` heads row numbers, but is also the strategy beside `Yes`.
        may_number = too_wide_for_lcp or (corner.lower() == "no" and panel.end - panel.left > 2)
        if _INDEX_HEAD.fullmatch(corner) or (may_number and is_index(panel.column(panel.left))):
            panel.start += 1
    # pandas gives this name to an index that it wrote and then read as data.
    top = panel.header
    while top and panel.start < panel.end - 1 and top.cell(panel.start).startswith("Unnamed: 0"):
        panel.start += 1
    if not panel.header and previous and (previous.left, previous.end) == (panel.left, panel.end):
        panel.start = max(panel.start, previous.start)


def _drop_sizes(panel: Panel) -> None:
    """A table of pairs may open with its numbers of rows and columns."""
    last = panel.body[-1].cells
    if panel.body[0].cells == [str(len(panel.body) - 1), str(len(last))] and is_pair(last[0]):
        del panel.body[0]
        panel.end = max(len(row.cells) for row in panel.body)


def _holds_names(panel: Panel, index: int) -> bool:
    """Whether the column at `index` names the rows."""
    cells = panel.column(index)
    if index == panel.left < panel.end - 2 and is_text(panel.body[-1].cell(index + 1)):
        # Row numbers may stand before the names, and so may ranks in a match-up chart.
        names, heads = panel.column(index + 1), panel.above[-1].cells if panel.above else []
        if _are_text(names) and (is_index(cells) or set(names) <= set(heads)):
            return True
    headed = index == panel.left and (panel.header or panel.above)
    if headed and panel.has_pairs and not any(map(is_pair, cells)):
        return any(cells) and all(map(_may_be_name, cells))
    return _are_text(cells)


def _may_be_name(cell: str) -> bool:
    return not cell or is_text(cell) or is_value(cell)


def _are_text(cells: list[str]) -> bool:
    return not any(map(is_value, cells)) and any(map(is_text, cells))


def _take_numeric_header(panel: Panel) -> None:
    """A header with numbers in it looks like a row of values, unless something marks it."""
    if len(panel.body) < 2:
        return
    first, second = panel.body[:2]
    if len(first.cells) == panel.end - 1 > 1 and first.cells == panel.column(0)[1:]:
        # The corner is left out, and the rows are named like the columns.
        first = panel.body[0] = first._replace(cells=["", *first.cells])
    indent = first.indent
    if indent > panel.left and not is_text(second.cell(indent)):
        panel.start = indent
    elif (_has_named_corner(panel) or _has_numeric_corner(panel)) and not ends_in_q(first):
        panel.start = indent + 1
    elif not ends_in_q(first) and not (panel.has_pairs and _lacks_pairs(panel)):
        return
    names = panel.above[-1].cells if panel.above and _touches(panel.above[-1], first) else []
    headed = len(names) == panel.end and all(names[indent:]) and len(set(names[indent:])) > 1
    if indent > panel.left and headed:
        raise panel.error(first, "this row's name is missing; add it, or keep only one header row")
    panel.header = panel.body.pop(0)
    if len(first.cells) != panel.end:
        panel.header = _spanning(panel, first)
        if panel.header is None:
            raise _header_mismatch(panel, first)


def _touches(row: Row, below: Row) -> bool:
    """Whether nothing but a rule stands between the two rows."""
    return row.line + 1 + row.ruled >= below.line


def _has_named_corner(panel: Panel) -> bool:
    """Whether the first row opens with text, and is a header though the rest of it is numbers."""
    first = panel.body[0]
    corner, *labels = panel.column(first.indent)
    if not is_text(corner) or (is_pair(first.cells[-1]) and panel.has_pairs):
        return False
    headed = bool(panel.above) and len(panel.above[-1].cells) == panel.end
    named = _CORNER.fullmatch(corner) and not any("\\" in label for label in labels)
    heads = first.cells[first.indent + 1 :]
    numbered = len(heads) > 1 < len(labels) and (
        heads == labels or (is_index(heads) and is_index(labels))
    )
    return first.ruled or (bool(named or numbered) and not headed)


def _has_numeric_corner(panel: Panel) -> bool:
    """Whether a number, such as a pivot table's 0, stands where names meet names."""
    first = panel.body[0]
    heads, labels = first.cells[first.indent + 1 :], panel.column(first.indent)[1:]
    named = len(heads) > 1 < len(labels) and all(map(is_text, heads + labels))
    gaps = any(is_placeholder(head) and not head.isalpha() for head in heads)
    return named and not gaps and is_value(panel.body[1].cells[-1])


def _lacks_pairs(panel: Panel) -> bool:
    """Whether the first row has no pair, and so heads the rows of pairs."""
    cells = panel.body[0].cells
    # Among amounts like 2,000, a row of losses such as (1,500) has no pairs either.
    losses = all(re.fullmatch(r"\(\d+,\d{3}\)", cell) for cell in panel.body[-1].cells[1:])
    if losses and not any(map(is_pair, panel.body[-2].cells)):
        return False
    return not any(map(is_pair, cells)) and all(map(_may_be_name, cells))


def _take_text_header(panel: Panel, typed: bool) -> None:
    """Makes the last row of text above the block its header, if their widths agree."""
    row, below = panel.above[-1], panel.body[0]
    if len(panel.above) > 1 and _heads_axis_names(panel):
        # pandas prints the name of the rows on a line of its own, under the header.
        below, panel.start = panel.above.pop(), max(panel.start, 1)
        row = panel.above[-1]
    names = len(list(filter(None, row.cells)))
    adjacent = _touches(row, below)
    row = _without_note(row, panel.end)
    indent, width = row.indent, len(row.cells)
    numbered = is_index(panel.column(panel.left))
    if typed and not adjacent:
        return
    if width == panel.end and indent == panel.start + 1 and (names > 1 or numbered):
        panel.start = indent
    elif width == panel.end and (names > 1 or indent == panel.start > 0 or ends_in_q(row)):
        pass
    elif names == 1:
        return
    elif adjacent and (spanning := _spanning(panel, row)):
        row = spanning
    elif width == panel.end - 1 and indent == 0 and (panel.start or (numbered and not typed)):
        # R leaves the corner out altogether.
        row = row._replace(cells=["", *row.cells])
        panel.start = max(panel.start, 1)
    elif adjacent and not typed and not _is_sentence(row):
        raise _header_mismatch(panel, row)
    else:
        return
    panel.header = row
    panel.above.pop()


def _heads_axis_names(panel: Panel) -> bool:
    """Whether the two rows above are a header and then the name of the rows, as in pandas."""
    header, names = panel.above[-2:]
    side = panel.column(0)
    numbered = panel.end > 2 and (is_index(side) or side == header.cells[1:])
    fits = len(names.cells) <= max(panel.start, numbered) and len(header.cells) == panel.end
    return fits and header.line + 1 == names.line


def _without_note(row: Row, end: int) -> Row:
    """A header without the text that stands beyond an empty cell to its right."""
    return row._replace(cells=row.cells[:end]) if row.cell(end - 1) and not row.cell(end) else row


def _is_sentence(row: Row) -> bool:
    """Whether the row is a title that its own commas cut up."""
    return not row.indent and row.text.count(" ") > 2 * len(row.cells) + 1


def _spanning(panel: Panel, header: Row) -> Row | None:
    """The header, if each name stands over two columns: merged, or one name to a pair."""
    start = max(panel.start, min(header.indent, panel.start + 1))
    names, width = header.cells[start:], panel.end - start
    if width < 4 or width % 2:
        return None
    if len(names) == width - 1 and all(names[::2]) and not any(names[1::2]):
        spread = [*names, ""]
    elif 2 * len(names) == width and all(names) and start > panel.left:
        spread = [name for name in names for _ in range(2)]
    else:
        return None
    panel.start = start
    return header._replace(cells=header.cells[:start] + spread)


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
