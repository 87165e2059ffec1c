"""Blocks that could be read, but probably not as their author meant. `--as` overrules these."""

import re

from lcpsolve.formats.messages import quoted
from lcpsolve.formats.tables.cells import counts_up, is_index, is_text
from lcpsolve.formats.tables.panels import Panel
from lcpsolve.model.errors import InputError

_SUMMARY = re.compile(
    r"(?i)(?:(?:grand|row|column) )?(?:totals?|totale|sum|summe|gesamt|mean|average|"
    r"minim(?:um|a)|maxim(?:um|a)|maximin|minimax):?|(?:row|col|column) (?:min|max)"
)
_AS_IT_STANDS = "or use --as game to take the table as it stands"


def doubt_about(panel: Panel) -> InputError | None:
    """For a block of plain numbers: among pairs, a stray row or column gives itself away."""
    if panel.headed_q:
        return None
    return _numbers_as_labels(panel) or _odd_labels(panel)


def _odd_labels(panel: Panel) -> InputError | None:
    labels = panel.row_labels or []
    for names, row in ((labels, panel.body[-1]), (panel.column_labels, panel.header)):
        if names and row and len(names) > 1 and _SUMMARY.fullmatch(names[-1]):
            cause = f"{quoted(names[-1])} looks like a summary, not a strategy; remove it"
            return panel.error(row, f"{cause}, {_AS_IT_STANDS}")
    half = len(labels) // 2
    if half and len(set(labels)) == 1 and is_index(panel.column(panel.start)):
        cause = "names like 'Row 1' end in a number, which reads as a payoff; put quotes round them"
        return panel.error(panel.body[0], f"{cause}, {_AS_IT_STANDS}")
    if half and (labels[:half] == labels[half:] or len(set(labels)) == 1):
        cause = "the row names start again here; put a blank row between A and B"
        return panel.error(panel.body[half], f"{cause}, {_AS_IT_STANDS}")
    return None


def _numbers_as_labels(panel: Panel) -> InputError | None:
    first = panel.body[0]
    top, side = first.cells[panel.start :], panel.column(panel.start)
    # The cells outside the first row and the first column, as far as a glance goes.
    inner = [cell for row in panel.body[1:9] for cell in row.cells[panel.start + 1 :][:9]]
    titled = (panel.header or panel.above) and panel.row_labels is None
    if titled and len(side) > 3 and len(side) % 2 and top == [str(len(side) // 2), "2"]:
        cause = "this row may be the sizes of an lrsnash game; start the text above it with #"
        return panel.error(first, f"{cause}, {_AS_IT_STANDS}")
    if panel.header is None and len(side) > 1:
        corner = first.cells[panel.start - 1] if panel.row_labels else ""
        years_or_prices = is_text(corner) and len(top) > 2 and _is_ladder(top)
        if first.ruled or _numbers_a_line(top, len(side), inner) or years_or_prices:
            return panel.error(
                first,
                "this row may be a header of numbers; delete it or give it an empty corner cell "
                f"above row labels, {_AS_IT_STANDS}",
            )
    if panel.row_labels is None and len(top) > 1 and _numbers_a_line(side, len(top), inner):
        return panel.error(
            first,
            "the first column may be an index that numbers the rows; delete it or leave the "
            f"header's cell above it empty, {_AS_IT_STANDS} (--as lcp for M and q)",
        )
    return None


def _numbers_a_line(cells: list[str], across: int, inner: list[str]) -> bool:
    """Whether cells that count up are more likely labels than payoffs.

    Short runs such as 0 1 are common payoffs, so they need a second sign: a square remains
    without them, or the other cells are written with a decimal point.
    """
    counted = len(cells) - counts_up(cells, 1)
    if counted < 2 or not is_index(cells):
        return False
    decimals = bool(inner) and all("." in cell for cell in inner)
    return counted >= 4 or across == len(cells) + 1 or decimals


def _is_ladder(cells: list[str]) -> bool:
    """Whether the cells rise in equal steps through positive integers, as bids or prices do."""
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        return False
    first, second = int(cells[0]), int(cells[1])
    steps = range(first, 10**10, max(second - first, 1))
    return first > 1 and all(int(cell) == step for cell, step in zip(cells, steps, strict=False))
