"""Turns the rows of a table into blocks of exact numbers."""

from bisect import bisect_right
from itertools import accumulate

import numpy as np

from lcpsolve.formats.arrays.blocks import Block, Blocks
from lcpsolve.formats.tables.cells import is_text, is_value
from lcpsolve.formats.tables.doubts import doubt_about
from lcpsolve.formats.tables.guard import unguarded
from lcpsolve.formats.tables.panels import Panel, find_panels, refuse_valueless
from lcpsolve.formats.tables.splitting import BLANKS, SEPARATOR_NAMES, split_rows
from lcpsolve.formats.tables.values import read_values
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array


def read_text_table(content: str, hints: Hints) -> Blocks:
    rows, separator = split_rows(content, hints.mark)
    panels = find_panels(rows, typed=separator == BLANKS)
    if not panels:
        raise refuse_valueless(rows)
    return read_panels(panels, SEPARATOR_NAMES[separator], hints, semicolons=separator == ";")


def read_panels(panels: list[Panel], form: str, hints: Hints, semicolons: bool = False) -> Blocks:
    cells = [cell for panel in panels for cell in _cells(panel)]
    starts = [0, *accumulate(len(panel.body) * (panel.end - panel.start) for panel in panels)]

    def complaint(index: int, cause: str) -> InputError:
        number = bisect_right(starts, index) - 1
        panel = panels[number]
        row, column = divmod(index - starts[number], panel.end - panel.start)
        if column == 0 and is_text(cells[index]) and panel.row_labels is None:
            cause += " (row names that mix with numbers need an empty corner cell above them)"
        return panel.error(panel.body[row], cause, panel.start + column)

    values = read_values(cells, hints.mark, semicolons, complaint)
    by_panel = np.split(values.numbers.reshape(len(cells), -1), starts[1:-1])
    titles = _titles(panels[0])
    # Above the first of two blocks, the last line of text is that block's own caption.
    title = titles[0] if len(titles) >= len(panels) else ""
    source = f"{form}, {values.note}" if values.note else form
    return Blocks(tuple(map(_block, panels, by_panel)), source, title)


def _cells(panel: Panel) -> list[str]:
    """The block's values by rows, once every one is known to be there."""
    check_shape(len(panel.body), panel.end - panel.start, line=panel.body[0].line)
    first = max(panel.start - 1, panel.left)
    cells = []
    for row in panel.body:
        if "" in row.cells[first:] or len(row.cells) < panel.end:
            column = [*row.cells, ""].index("", min(first, len(row.cells)))
            widest = next(row for row in panel.body if len(row.cells) == panel.end or panel.header)
            what = "the row's name" if column < panel.start else "a number"
            odd = not all(map(is_value, widest.cells[panel.start :])) and widest is not row
            hint = f", or correct line {widest.line}" if odd else ""
            cause = f"the cell is empty, so {what} is missing; fill it in{hint}"
            raise panel.error(row, cause, column)
        cells += row.cells[panel.start :]
    return cells


def _titles(panel: Panel) -> list[str]:
    return [" ".join(filter(None, row.cells)) for row in panel.above]


def _block(panel: Panel, numbers: Array) -> Block:
    shape = len(panel.body), panel.end - panel.start
    values, *partner = (np.ascontiguousarray(side).reshape(shape) for side in numbers.T)
    corner = panel.header.cells[panel.left : panel.start] if panel.header else []
    caption = next(filter(None, [*_titles(panel)[-1:], *corner, panel.comment, panel.sheet]), "")
    return Block(
        values,
        partner[0] if partner else None,
        _names(panel.row_labels),
        _names(panel.column_labels),
        caption,
        panel.headed_q,
        panel.body[0].line,
        None if partner else doubt_about(panel),
    )


def _names(labels: list[str] | None) -> tuple[str, ...] | None:
    return None if labels is None else tuple(map(unguarded, labels))
