"""Excel workbooks: each visible sheet is a table, and two sheets are A and B, or M and q."""

import datetime
import io
import math
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from lcpsolve.formats.arrays.blocks import Blocks
from lcpsolve.formats.tables.cells import is_number
from lcpsolve.formats.tables.panels import find_panels, refuse_valueless
from lcpsolve.formats.tables.reader import read_panels
from lcpsolve.formats.tables.rows import Row, trimmed
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.limits import MAX_SHEET_CELLS
from lcpsolve.formats.text.source import library_errors
from lcpsolve.model.errors import InputError

_EXCEL_ROWS = 2**20
_LARGEST_SHOWN_DENOMINATOR = 999


def read_xlsx(data: bytes, hints: Hints) -> Blocks:
    with library_errors(".xlsx"):
        sheets = _sheets(data, formulas=True)
        # openpyxl gives formulas or their stored values, never both. A formula that was never
        # calculated has no value; it stays as it is written, and is refused if it is needed.
        if any(cell[:1] == "=" for rows in sheets.values() for row in rows for cell in row.cells):
            for name, rows in _sheets(data, formulas=False).items():
                for written, calculated in zip(sheets[name], rows, strict=True):
                    for index, value in enumerate(calculated.cells):
                        written.cells[index] = _calculated(written.cells[index], value)
    panels = [panel for name, rows in sheets.items() for panel in find_panels(rows, sheet=name)]
    if not panels:
        raise refuse_valueless([row for rows in sheets.values() for row in rows])
    used = ", ".join(dict.fromkeys(f"'{panel.sheet}'" for panel in panels))
    found = read_panels(panels, f"Excel workbook, sheet {used}", hints)
    blocks = [replace(b, rows=_names(b.rows), columns=_names(b.columns)) for b in found.blocks]
    return replace(found, blocks=tuple(blocks))


def _calculated(written: str, value: str) -> str:
    """`=1/3` is how a fraction is kept from becoming a date, and its stored value is rounded."""
    if is_number(value) and re.fullmatch(r"=-?[0-9]+/[0-9]+", written):
        return written[1:]
    return value or written


def _sheets(data: bytes, formulas: bool) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)
    sheets: dict[str, list[Row]] = {}
    seen = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        # The size that a sheet declares is often wrong, in either direction.
        sheet.reset_dimensions()
        rows = sheets[sheet.title] = []
        for line, cells in enumerate(sheet.iter_rows(), 1):
            seen += 1 + len(cells)
            if seen > MAX_SHEET_CELLS or line > _EXCEL_ROWS:
                raise InputError(
                    f"the workbook is past the limit of {MAX_SHEET_CELLS:,} cells, empty ones "
                    "among them; save the table as CSV"
                )
            rows.append(trimmed(line, list(map(_text, cells))))
    return sheets


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "f" and not isinstance(value, str):
        return "=array formula"
    if isinstance(value, datetime.timedelta):
        return f"{value // datetime.timedelta(hours=1)}:{value.seconds // 60 % 60:02}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # The shortest decimal of a stored float is what was typed.
    exact = Decimal(repr(value))
    shown_as = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if "%" in shown_as:
        return f"{exact.scaleb(2):f}%"
    sign, digits, exponent = exact.as_tuple()
    if not exact.is_finite() or exponent == 0:
        return str(value)
    if "?/" in shown_as:
        # A cell that shows 1/3 stores 15 to 17 digits of it.
        fraction = Fraction(exact).limit_denominator(_LARGEST_SHOWN_DENOMINATOR)
        if math.isclose(fraction, value, rel_tol=1e-14):
            return str(fraction)
    # Without a point, the number reads the same whatever decimal mark the text cells use.
    return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"


def _names(labels: tuple[str, ...] | None) -> tuple[str, ...] | None:
    """Labels that are numbers get their decimal point back."""
    return labels and tuple(
        f"{Decimal(label):f}" if re.fullmatch(r"-?[0-9]+e-[0-9]{1,2}", label) else label
        for label in labels
    )
