"""Cuts a document's rows into tables: unbroken runs of values, each with the text above it."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress, count, pairwise

import numpy as np

from lcpsolve.formats.tables.cells import is_numeric, is_text, is_value, why_not_a_number
from lcpsolve.formats.tables.keywords import UNNAMED_SHEET
from lcpsolve.formats.tables.notes import check_text_below, without_notes
from lcpsolve.formats.tables.table import Document, Row, Table, origins, trimmed
from lcpsolve.formats.tables.values import remove_word_unit
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.messages import LayoutError, quoted
from lcpsolve.formats.text.questions import Remark

_MOST_STRIPS = 40  # Each strip is a pass over all rows.
_MOST_TABLES = 10_000  # More were not meant as tables, and only slow the refusal.
_FEW_CELLS = 10**6  # So many empty cells cost no memory to speak of.


def find_tables(document: Document) -> list[Table]:
    """The tables of all sheets, without the notes round them. Their names are not yet found."""
    rows = list(chain(*document.sheets.values()))
    if unit := remove_word_unit(rows):
        cause = f"the unit {quoted(unit.strip())} is left out, and more of it counts as better"
        document.unit = unit
        document.remarks.append(Remark(cause))
    tables: list[Table] = []
    endings = []
    for name, sheet in document.sheets.items():
        edges = [0, *_strip_edges(sheet)]
        for first, last in zip(edges, [*edges[1:], None], strict=True):
            strip = (row._replace(cells=trimmed(0, row.cells[first:last]).cells) for row in sheet)
            *runs, (below, _) = _runs(strip if edges[1:] else sheet)
            if len(runs) > _MOST_TABLES:
                runs = [(runs[0][0], [row for _, body in runs for row in body])]
            tables += [_table(above, body, name, first) for above, body in _with_heads(runs)]
            endings += [(tables[-1], below)] if runs else []
    if not tables:
        opening = next((row for row in rows if row.cells), None)
        seen = f"; the text starts with {quoted(opening.text)}" if opening else ""
        cause = f"found no table of numbers, and no known format{seen}"
        raise LayoutError(cause, line=opening.line if opening else None)
    kept = without_notes(tables, document.remarks)
    for table, below in endings:
        check_text_below(table, below, len(kept) == 1, document.remarks)
    return kept


def _strip_edges(rows: list[Row]) -> list[int]:
    """Where empty columns run between tables, or a table's row names come again."""
    filled = [row for row in rows if len(row.cells) > 1 and any(map(is_value, reversed(row.cells)))]
    columns = sorted(set(chain.from_iterable(compress(count(), row.cells) for row in filled)))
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


def _runs(rows: Iterable[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each run of rows with values, after the text above it; and last the text below them all."""
    above: list[Row] = []
    body: list[Row] = []
    for row in rows:
        # One date may be part of a title; a row of them is a row of fractions turned into dates.
        holds_values = any(map(is_value, reversed(row.cells))) or (
            sum(map(is_numeric, row.cells)) >= (1 if body else 2)
        )
        # pandas appends a second frame to the first with no blank row.
        again = body and row.cells == body[0].cells and row.indent > body[-1].indent
        if body and (again or not holds_values):
            yield above, body
            above, body = [], []
        if row.cells or row.aside:
            (body if holds_values else above).append(row)
    yield from [(above, body), ([], [])] if body else [(above, [])]


def _with_heads(runs: list[tuple[list[Row], list[Row]]]) -> list[tuple[list[Row], list[Row]]]:
    """A lone row of numbers right above the text above a table belongs to that text."""
    match runs:
        case [(titles, [head]), ([text, *_] as above, [first, _, *_] as body), *others] if (
            text.cells
            and text.line == head.line + 1
            and (head.indent > first.indent or is_text(head.cells[0]))
            and len(first.cells) - len(head.cells) in (0, 1)
        ):
            return [([*titles, head, *above], body), *others]
    return runs


def _table(above: list[Row], body: list[Row], sheet: str, shift: int) -> Table:
    """`shift` counts the columns to the left of the strip."""
    left, end = min(row.indent for row in body), max(len(row.cells) for row in body)
    m, n = len(body), end - left
    if m * n > _FEW_CELLS + 2 * sum(len(row.cells) for row in body):
        # One long row among short ones must not cost the memory of a whole rectangle.
        check_shape(m, n, line=body[0].line)
        short = min(body, key=lambda row: len(row.cells))
        raise LayoutError(f"column {len(short.cells) + 1}: {why_not_a_number('')}", line=short.line)
    padded = (row.cells[left:] + [""] * (end - len(row.cells)) for row in body)
    text = [row._replace(cells=row.cells[left:] or [row.text]) for row in above if row.cells]
    caption = "" if UNNAMED_SHEET.fullmatch(sheet) else sheet
    return Table(
        np.fromiter(chain.from_iterable(padded), object, m * n).reshape(m, n),
        origins([row.line for row in body], range(shift + left, shift + end)),
        above=tuple(text),
        caption=next((row.aside for row in reversed(above) if row.aside), caption),
        sheet=sheet,
        ruled=body[0].ruled,
        wide_gaps=body[-1].wide_gaps,
    )
