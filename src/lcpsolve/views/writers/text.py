"""Documents as plain text, in 80 columns."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby

from lcpsolve.views.blocks import (
    ROWS_LEFT_OUT,
    Block,
    Cell,
    Group,
    Heading,
    Listing,
    Marked,
    Note,
    Pair,
    Remark,
    Table,
    entries,
)

WIDTH = 80
_INDENT = _GAP = "  "
_DIVIDER = " | "
# One very long cell should not push those of every other row out.
_WIDEST_PADDING = 40
# After a very long start, a line passes the margin rather than hold a word or two.
_LEAST_ROOM = 20
# Two names of this length fit side by side.
_LONGEST_NAME = 36


def write(blocks: Iterable[Block]) -> str:
    lines: list[str] = []
    for block in blocks:
        lines += _lines(block)
        if not isinstance(block, Heading):
            lines.append("")
    return "\n".join(lines).rstrip("\n")


def _lines(block: Block) -> list[str]:
    if isinstance(block, Group):
        return [line for part in block.blocks for line in _lines(part)]
    if isinstance(block, Table):
        return _table_lines(block)
    if isinstance(block, Listing):
        return wrapped(block.lead) + _item_lines(block, _INDENT)
    return wrapped(block, later=_INDENT * isinstance(block, Note))


def _item_lines(listing: Listing, indent: str) -> list[str]:
    lines, deeper = [], indent + _INDENT
    for _, run in groupby(listing.items, type):
        pairs = []
        for item in run:
            if isinstance(item, Pair):
                pairs.append((item.left, item.right))
            elif isinstance(item, Listing):
                lines += wrapped(item.lead, indent, deeper) + _item_lines(item, deeper)
            else:
                lines += wrapped(item, indent, deeper)
        lines += _hanging(pairs, indent)
    return lines


def _table_lines(table: Table) -> list[str]:
    if table.records:
        rows = [table.headings, *table.rows] if fits(table) else _line_for_each_cell(table)
        return _hanging(rows, _margin(table))
    parts = _panels(table)
    if not all(map(fits, parts)):
        parts = _panels(_with_short_names(table))
    return [line for panel in parts for line in ["", *_grid(panel)]][1:]


def _margin(table: Table) -> str:
    return "" if table.flush else _INDENT


def fits(table: Table) -> bool:
    return len(_margin(table)) + sum(_spans(table)) <= WIDTH


def _panels(table: Table) -> list[Table]:
    return table.panels(_spans(table), WIDTH - len(_margin(table)))


def _line_for_each_cell(table: Table) -> list[Sequence[str]]:
    """Records as rows of (key, heading, cell), or of (key, cell) if they have one field."""
    name, *fields = table.headings
    lines: list[Sequence[str]] = []
    for first, *cells in table.rows:
        key = f"{name} {first}".lstrip()
        if first == ROWS_LEFT_OUT:
            lines.append((ROWS_LEFT_OUT, *[""] * (len(fields) > 1), str(cells[0])))
            continue
        for field, cell in zip(fields, cells, strict=True):
            if cell:
                lines.append((key, field, str(cell)) if len(fields) > 1 else (key, str(cell)))
                key = ""
    return lines


def _hanging(rows: Sequence[Sequence[Cell]], indent: str) -> list[str]:
    """Columns aligned to the left, of which the last is wrapped under itself."""
    columns: list[Sequence[str]] = list(zip(*rows, strict=True))
    if not columns:
        return []
    starts = [indent] * len(rows)
    for column in columns[:-1]:
        size = min(_widest(column), _WIDEST_PADDING)
        padded = {cell: _left(cell, size) + _GAP for cell in set(column)}
        starts = [start + padded[cell] for start, cell in zip(starts, column, strict=True)]
    under = " " * width(min(starts, key=len))
    pairs = zip(starts, columns[-1], strict=True)
    return [line for start, last in pairs for line in wrapped(last, start, under)]


def wrapped(text: str, first: str = "", later: str = "") -> list[str]:
    """Lines that start with `first`, then `later`. A sum breaks at a plus, and a word never."""
    if len(line := first + text) <= WIDTH and line.isascii():
        return [line.rstrip()]
    lines, start = [], first
    while width(text) > (room := max(WIDTH - width(start), _LEAST_ROOM)):
        while width(text[:room]) > WIDTH - width(start) and room > _LEAST_ROOM // 2:
            room -= 1
        plus = text.rfind(" + ", room // 3, room + 3)
        end = plus if plus > 0 else text.rfind(" ", 1, room + 1)
        if end < 0 and (end := text.find(" ", room)) < 0:
            break
        lines.append(start + text[:end])
        text, start = text[end + 1 :], later
    lines.append((start + text).rstrip())
    return lines


def width(text: str) -> int:
    """The columns that a terminal gives it: two for a Chinese character, none for an accent."""
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width

    seen = (each for each in text if category(each) not in ("Mn", "Me", "Cf"))
    return sum(1 + (east_asian_width(each) in "WF") for each in seen)


def shortened(name: str, longest: int) -> str:
    """The end is kept too, since that is often where names differ."""
    text, kept = name, min(longest, len(name))
    while width(text) > longest:
        kept -= 1
        text = f"{name[: kept - kept // 3]}…{name[len(name) - kept // 3 :]}"
    return text


def _widest(texts: Sequence[str]) -> int:
    return max(map(len if all(map(str.isascii, texts)) else width, texts))


def _with_short_names(table: Table) -> Table:
    short = partial(shortened, longest=_LONGEST_NAME)
    rows = [[short(name) if isinstance(name, str) else name, *rest] for name, *rest in table.rows]
    return table._replace(headings=list(map(short, table.headings)), rows=rows)


def _spans(table: Table) -> list[int]:
    """The width of each column, with the gap before it."""
    sizes = map(_widest, _columns(table))
    return [size + len(_gap(table, j)) for j, size in enumerate(sizes)]


def _gap(table: Table, column: int) -> str:
    return "" if column == 0 else _DIVIDER if column in table.dividers else _GAP


def _grid(table: Table) -> list[str]:
    """A line for each row, however wide."""
    columns = []
    for j, column in enumerate(_columns(table)):
        pad, size = _right if j >= table.right_from else _left, _widest(column)
        columns.append([_gap(table, j) + pad(cell, size) for cell in column])
    lines = []
    for cells, *padded in zip([table.headings, *table.rows], *columns, strict=True):
        for j, cell in enumerate(cells):
            if isinstance(cell, Remark):
                padded[j:] = _gap(table, j), cell
        lines.append((_margin(table) + "".join(padded)).rstrip())
    return lines


def _columns(table: Table) -> list[list[str]]:
    columns = []
    for heading, *cells in zip(table.headings, *table.rows, strict=True):
        kinds = set(map(type, cells))
        if Remark in kinds:
            cells = ["" if isinstance(cell, Remark) else cell for cell in cells]
        is_plain = kinds <= {str, Remark}
        columns.append([_starred(heading), *(cells if is_plain else _lined_up(cells))])
    return columns


def _lined_up(cells: Sequence[Cell]) -> list[str]:
    """Entries end under one another, and their stars and commas hang beyond."""
    parts, texts = list(map(entries, cells)), [""] * len(cells)
    for k in range(max(map(len, parts))):
        bodies = [part[k] if k < len(part) else "" for part in parts]
        tails = [
            "*" * isinstance(body, Marked) + ", " * (k + 1 < len(part))
            for body, part in zip(bodies, parts, strict=True)
        ]
        size, hang = max(map(width, bodies)), max(map(len, tails))
        texts = [
            text + _right(body, size) + tail.ljust(hang)
            for text, body, tail in zip(texts, bodies, tails, strict=True)
        ]
    return texts


def _starred(entry: str) -> str:
    return entry + "*" * isinstance(entry, Marked)


def _left(text: str, size: int) -> str:
    return text + " " * (size - width(text))


def _right(text: str, size: int) -> str:
    return " " * (size - width(text)) + text
