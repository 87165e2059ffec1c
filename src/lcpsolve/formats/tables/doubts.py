"""Blocks that could be read, but probably not as their author meant. `--as` overrules these."""

import re
from collections.abc import Iterable
from itertools import pairwise

from lcpsolve.formats.tables.cells import counts_up, is_index, is_text
from lcpsolve.formats.tables.panels import Panel
from lcpsolve.formats.tables.rows import Row
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_SUMMARY = re.compile(
    r"(?i)(?:(?:grand|row|column) )?(?:totals?|totale|sum|summe|gesamt|mean|average|"
    r"minim(?:um|a)|maxim(?:um|a)|maximin|minimax|probabilit(?:y|ies)):?|"
    r"(?:row|col|column) (?:min|max)"
)
# What people write in the corner when the strategies are amounts.
_AXIS = re.compile(
    r"(?i)(?:price|bid|quantity|year|effort|offer|unit|output|action|payoff)s?|"
    r"index|name|label|player.*|.+/.+"
)
_NAME_AND_NUMBER = re.compile(r"([^\d:]+?)[:\s]+[-+−]?\d[\d./]*")
_AS_IT_STANDS = "or use --as game to take the table as it stands"


def doubt_about(panel: Panel) -> InputError | None:
    """For a block of plain numbers: among pairs, a stray row or column gives itself away."""
    if panel.headed_q:
        return None
    for doubt in (_numbers_as_labels, _summary, _other_layout, _odd_labels):
        if error := doubt(panel):
            return error
    return None


def _doubt(panel: Panel, row: Row, cause: str) -> InputError:
    return panel.error(row, f"{cause}, {_AS_IT_STANDS}")


def _summary(panel: Panel) -> InputError | None:
    # Generators, so that the cells are looked at only under the names Min and Max.
    rows = (row.cells[panel.start :] for row in panel.body)
    columns = map(panel.column, range(panel.start, panel.end))
    for names, row, lines in (
        (panel.row_labels, panel.body[-1], columns),
        (panel.column_labels, panel.header, rows),
    ):
        if not names or not row or len(names) < 2:
            continue
        extreme = len(names) > 2 and _end_in_extremes(names[-1].lower(), lines)
        if extreme or _SUMMARY.fullmatch(names[-1]):
            cause = f"{quoted(names[-1])} looks like a summary, not a strategy; remove it"
            return _doubt(panel, row, cause)
    return None


def _end_in_extremes(name: str, lines: Iterable[list[str]]) -> bool:
    """Min and Max also name strategies, so the numbers must bear the name out."""
    if name not in ("min", "max"):
        return False
    extreme = min if name == "min" else max
    try:
        return all(float(last) == extreme(map(float, others)) for *others, last in lines)
    except ValueError:  # Fractions or decimal commas: it is safer to ask.
        return True


def _other_layout(panel: Panel) -> InputError | None:
    """Signs that the block is a part of a matrix, or holds both players' payoffs."""
    first, names = panel.body[0], panel.column_labels or []
    titles = [" ".join(dict.fromkeys(filter(None, row.cells))) for row in panel.above]
    if any(re.fullmatch(r"Columns \d+ through \d+:?", title) for title in titles):
        cause = "this is one piece of a matrix that MATLAB wrapped; save it with writematrix"
    elif ("A B" in titles and panel.end - panel.start > 3) or (
        _repeat(names) and len(set(names)) > 1
    ):
        cause = (
            "the columns seem to hold both players' payoffs; put an empty column between A and B, "
            "or write each pair in one cell as (4, 0)"
        )
    elif panel.header and panel.start < min(panel.left + 2, panel.end - 1) and _is_grid(panel):
        cause = (
            "the first two columns seem to name each row, as in a list of outcomes; write a row "
            "for each of the first player's strategies, with a blank row between A and B"
        )
    elif _has_slashed_pairs(panel):
        cause = "cells like 1/-1 read as fractions; write a pair of payoffs as (1, -1)"
    else:
        return None
    return _doubt(panel, first, cause)


def _repeat(names: list[str]) -> bool:
    return all(names) and len(set(names)) <= len(names) / 2


def _is_grid(panel: Panel) -> bool:
    """Whether the first two columns hold every combination of their entries once."""
    one, other = panel.column(panel.left), panel.column(panel.left + 1)
    m, n = len(set(one)), len(set(other))
    return min(m, n) > 1 and m * n == len(one) == len(set(zip(one, other, strict=True)))


def _has_slashed_pairs(panel: Panel) -> bool:
    """Nobody gives a fraction a negative denominator."""
    rows = (row.cells[panel.start :] for row in panel.body)
    return all("/" in cell for cells in rows for cell in cells) and any(
        re.search(r"/ ?[-−]", cell) for row in panel.body for cell in row.cells[panel.start :]
    )


def _odd_labels(panel: Panel) -> InputError | None:
    labels, first = panel.row_labels or [], panel.body[0]
    if len(labels) < 2:
        return None
    if len(set(labels)) == 1 and is_index(panel.column(panel.start)):
        cause = "names like 'Row 1' end in a number, which reads as a payoff; put quotes round them"
        return _doubt(panel, first, cause)
    half = len(labels) // 2
    if _repeat(labels):
        cause = "the row names start again here; put a blank row between A and B"
        return _doubt(panel, panel.body[half], cause)
    # In names that end in a number, such as `Bid 1` and `Bid 2`, the word is the same.
    stems = [found[1] for found in map(_NAME_AND_NUMBER.fullmatch, labels) if found]
    if panel.header is None and len(set(stems)) == len(labels):
        cause = f"the name {quoted(labels[0])} seems to end in a payoff; put a separator before it"
        return _doubt(panel, first, cause)
    return None


def _numbers_as_labels(panel: Panel) -> InputError | None:
    first = panel.body[0]
    top, side = first.cells[panel.start :], panel.column(panel.start)
    # The cells outside the first row and the first column, as far as a glance goes.
    inner = [cell for row in panel.body[1:9] for cell in row.cells[panel.start + 1 :][:9]]
    titled = (panel.header or panel.above) and panel.row_labels is None
    if titled and len(side) > 3 and len(side) % 2 and top == [str(len(side) // 2), "2"]:
        cause = "this row may be the sizes of an lrsnash game; start the text above it with #"
        return _doubt(panel, first, cause)
    if panel.header is None and len(side) > 1:
        corner = first.cells[panel.start - 1] if panel.row_labels else ""
        years_or_prices = is_text(corner) and len(top) > 2 and _is_ladder(top)
        amounts = years_or_prices or _are_amounts(corner, top, len(side))
        if first.ruled or _numbers_a_line(top, len(side), inner) or amounts:
            cause = (
                "this row may be a header of numbers; delete it or give it an empty corner cell "
                "above row labels"
            )
            return _doubt(panel, first, cause)
    head = (panel.column_labels or [""])[0]
    unlabelled = panel.row_labels is None and len(top) > 1
    numbered = _numbers_a_line(side, len(top), inner) or _are_amounts(head, side, len(top))
    # pandas gives this name to an index that it wrote and then read as data.
    if (unlabelled and numbered) or head == "Unnamed: 0":
        return panel.error(
            first,
            "the first column may be an index that numbers the rows; delete it or leave the "
            f"header's cell above it empty, {_AS_IT_STANDS} (--as lcp for M and q)",
        )
    return None


def _are_amounts(corner: str, cells: list[str], across: int) -> bool:
    """Whether rising numbers follow a corner like `Price`, and a square remains without them."""
    if not _AXIS.fullmatch(corner) or not 1 < len(cells) == across - 1:
        return False
    plain = all(re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", cell) for cell in cells)
    return plain and all(low < high for low, high in pairwise(map(float, cells)))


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
