"""Turns the rows of a table into grids: all that can be found before any choice is made."""

import re
from itertools import chain

import numpy as np

from lcpsolve.formats.tables.cells import WORD_UNIT, is_numeric, why_not_a_number
from lcpsolve.formats.tables.grid import Grid, Levels, Page, origins
from lcpsolve.formats.tables.margins import find_margins
from lcpsolve.formats.tables.notes import (
    check_second_names,
    check_text_below,
    drop_notes_beside,
    without_notes,
)
from lcpsolve.formats.tables.panels import Panel, find_panels, without_stray_blanks
from lcpsolve.formats.tables.sources.rows import BLANKS, Remark, Row, Table
from lcpsolve.formats.tables.units import remove_word_unit
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError

_FEW_CELLS = 10_000
"""So many empty cells cost no memory to speak of."""
_LONGEST_MATLAB_NOTE = 5
"""Cells; a longer row is not joined to be compared with what MATLAB prints."""


def page_of(table: Table) -> Page:
    """The blocks of all sheets, with notes set aside and plainly marked names taken off."""
    remarks = list(table.remarks)
    rows = list(chain(*table.sheets.values()))
    if unit := remove_word_unit(rows):
        cause = f"the unit {quoted(unit.strip())} is left out, and more of it counts as better"
        remarks.append(Remark(cause))
    strips = [strip for name, sheet in table.sheets.items() for strip in find_panels(sheet, name)]
    if not any(strips):
        raise _no_values(rows)
    for panel in chain(*strips):
        _refuse_matlab_display(panel)
    kept = {id(panel) for panel in without_notes(list(chain(*strips)), remarks)}
    panels: list[Panel] = []
    for strip in strips:
        blocks = [panel for panel in strip if id(panel) in kept]
        for previous, panel in zip([None, *blocks], blocks, strict=False):
            panel.left = min(row.indent for row in panel.body)
            panel.end = max(len(row.cells) for row in panel.body)
            check_text_below(panel, len(kept) == 1, remarks)
            drop_notes_beside(panel, remarks)
            find_margins(panel, previous, table.separator == BLANKS)
            check_second_names(panel, remarks)
        panels += without_stray_blanks(blocks)
    sheets = ", ".join(dict.fromkeys(f"'{panel.sheet}'" for panel in panels if panel.sheet))
    source = f"{table.source}, sheet {sheets}" if sheets else table.source
    return Page(tuple(map(_grid, panels)), source, table.separator, tuple(remarks), unit)


def _grid(panel: Panel) -> Grid:
    """The panel as a rectangle of cells, with its names and its caption."""
    start, end, header = panel.start, panel.end, panel.header
    m, n = len(panel.body), end - start
    check_shape(m, n, line=panel.body[0].line)
    if m * n > _FEW_CELLS + 2 * sum(len(row.cells) for row in panel.body):
        # One long row among short ones must not cost the memory of a whole rectangle.
        short = min(panel.body, key=lambda row: len(row.cells))
        raise panel.error(short, why_not_a_number(""), len(short.cells))
    padded = (row.cells[start:] + [""] * (end - max(len(row.cells), start)) for row in panel.body)
    cells = np.fromiter(chain.from_iterable(padded), object, m * n).reshape(m, n)
    levels = [row for row in panel.above[-1:] if _is_upper_header(row, panel)] + [header]
    corner = tuple(header.cell(k) for k in range(panel.left, start)) if header else ()
    titles = tuple(row.text.replace(WORD_UNIT, "") for row in panel.above)
    rows = tuple(panel.column(k) for k in range(panel.left, start))
    if header and len(rows) > 1 and len(set(rows[0]) & set(header.cells[start:])) == m:
        # In a match-up chart, what follows the names only describes them.
        rows, corner = rows[:1], corner[:1]
    captions = [*titles[-1:], *corner]
    if players := _players(panel, rows):
        captions, corner = list(titles[-2:-1]), (players, *corner[1:])
    return Grid(
        cells,
        origins([row.line for row in panel.body], range(panel.shift + start, panel.shift + end)),
        rows=rows,
        columns=tuple([row.cell(k) for k in range(start, end)] for row in levels if row),
        corner=corner,
        titles=titles,
        caption=next(filter(None, [*captions, panel.comment, panel.sheet]), ""),
        sheet=panel.sheet,
        ruled=panel.body[0].ruled,
        wide_gaps=all(row.wide_gaps for row in panel.body),
    )


def _players(panel: Panel, rows: Levels) -> str:
    """`Ann\\Bo`, if one stands left of the row names and the other above the header."""
    left = set(rows[0]) - {""} if len(rows) > 1 else set()
    top = panel.above[-1] if panel.above and panel.header else None
    if len(left) == 1 and top and top.indent == len(top.cells) - 1 >= panel.start:
        return f"{left.pop()}\\{top.text}"
    return ""


def _is_upper_header(row: Row, panel: Panel) -> bool:
    """Whether the row above the header names columns too, and is not a title or a player."""
    names = list(filter(None, row.cells[panel.start :]))
    says_q = len(row.cells) == panel.end > 1 and names[-1:] in (["q"], ["Q"])
    fits = panel.header is not None and len(row.cells) <= panel.end
    return says_q or (fits and len(set(names)) > 1 and bool(row.cell(panel.start)))


def _refuse_matlab_display(panel: Panel) -> None:
    """What MATLAB prints for a wide matrix, or one of large numbers, is not the matrix."""
    for row in [*panel.above, panel.body[0]]:
        if len(row.cells) > _LONGEST_MATLAB_NOTE:
            continue
        if re.fullmatch(r"Columns \d+ through \d+:?", row.text):
            what = "one piece of a matrix that MATLAB wrapped"
        elif re.fullmatch(r"1\.0+e[-+]\d+ \*", row.text):
            what = "a factor that MATLAB took out of the numbers below before rounding them"
        else:
            continue
        raise panel.error(row, f"this is {what}; save the matrix with writematrix")


def _no_values(rows: list[Row]) -> InputError:
    for row in rows:
        if damaged := next(filter(is_numeric, row.cells[-1:]), None):
            return InputError(why_not_a_number(damaged), line=row.line)
    return InputError(
        "found no table of numbers, and no known format (.nfg, .efg, .gam, JSON, lrsnash, "
        "von Stengel, Siconos, MPS, Matrix Market); are the rows missing?"
    )
