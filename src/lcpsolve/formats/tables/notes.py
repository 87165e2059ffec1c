"""Sets aside the notes above, beside and below a table.

Prose is passed over. Whatever holds a number, or could be the remains of a row or a block, is
left out with a remark, or refused.
"""

import re

from lcpsolve.formats.tables.cells import is_numeric, is_placeholder, is_text, is_value
from lcpsolve.formats.tables.labels import is_product, role
from lcpsolve.formats.tables.panels import Panel
from lcpsolve.formats.tables.sources.rows import Remark, Row
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.labels import folded

_LEAD_IN = re.compile(r"[^\W\d][^:：]{0,30}[:：]\s*[^\W\d]")
"""As in `Source: Gibbons`, in any language."""
_SAMPLE, _EDGE_ROWS = 40, 3
"""Cells or rows that are looked at, and the rows at either end that show a block's width."""
_WORDS_IN_NAME, _WORDS_IN_CAPTION = 4, 5
"""A cell or a line with more words than this is prose."""


def without_notes(panels: list[Panel], remarks: list[Remark]) -> list[Panel]:
    """Drops what is too thin to be a block, such as `Value, 2.5` or `Source: Gibbons, 1992`."""
    main = max(panels, key=lambda panel: len(panel.body) * _values_per_row(panel))
    width = _values_per_row(main)
    if width < 2 or len(main.body) < 2:
        return panels
    kept = []
    for panel in panels:
        may_be_q = len(panel.body) in (width, width - 1) and len(main.body) - width in (0, 1)
        thin = all(_is_note(row, width) for row in panel.body)
        if panel is not main and thin and not (may_be_q and _is_named_like(panel, main)):
            remarks.append(_left_out(panel.body[0]))
            continue
        while len(panel.body) > 2 and _is_note(panel.body[-1], width, touching=True):
            remarks.append(_left_out(panel.body.pop()))
        while len(panel.body) > 2 and _is_title(panel.body[0], panel.body[1], width):
            panel.above.append(panel.body.pop(0))
        kept.append(panel)
    return kept


def _count_values(row: Row) -> int:
    return sum(map(is_numeric, row.cells[:_SAMPLE]))


def _values_per_row(panel: Panel) -> int:
    """The most values in a row, among the first and last few."""
    return max(map(_count_values, panel.body[:_EDGE_ROWS] + panel.body[-_EDGE_ROWS:]))


def _is_note(row: Row, width: int, touching: bool = False) -> bool:
    """A row `touching` the block may be one of its own that lost a number, unless it is prose."""
    values = _count_values(row)
    if values >= width:
        return False
    words = [cell for cell in row.cells[:_SAMPLE] if is_text(cell)]
    if _LEAD_IN.match(row.text) or any(cell.count(" ") >= _WORDS_IN_NAME for cell in words):
        return True
    return not touching and values == 1 and bool(words)


def _is_title(row: Row, below: Row, width: int) -> bool:
    """Whether a row like `Table, 1` stands above an empty corner, and so names no strategy."""
    return _is_note(row, width) and not row.indent and 0 < below.indent < _count_values(below)


def _is_named_like(panel: Panel, main: Panel) -> bool:
    """Whether a column with names is q: it says so, has M's names, or numbers its own."""
    captions = [panel.sheet, panel.comment, *(row.cells[-1] for row in panel.above)]
    names = {folded(row.cells[row.indent]) for row in panel.body}
    known = {folded(cell) for row in main.body + main.above for cell in row.cells}
    numbered = len(names) > 1 == len({name.rstrip("0123456789") for name in names})
    return "q" in map(role, captions) or names <= known or numbered


def _left_out(row: Row) -> Remark:
    return Remark(f"{quoted(row.text)} is taken as a note, and left out", row.line)


def drop_notes_beside(panel: Panel, remarks: list[Remark]) -> None:
    """Columns of text to the right of all the values."""
    end = panel.end
    while end > panel.left and all(map(_may_be_note, panel.column(end - 1))):
        end -= 1
    if end in (panel.left, panel.end):
        return
    if panel.end - end == 2 and is_product(panel.column(end), panel.column(end + 1)):
        cause = "these two columns seem to name each outcome; put them before the payoffs"
        raise panel.error(panel.body[0], cause, end)
    noted = next(row for row in panel.body if len(row.cells) > end)
    shown = quoted(noted.cells[-1])
    remarks.append(Remark(f"the text beside the numbers, such as {shown}, is left out", noted.line))
    for row in [*panel.above[-1:], *panel.body]:
        if any(row.cells[:end]):
            del row.cells[end:]
        while not row.cells[-1]:
            row.cells.pop()
    panel.end = end


def _may_be_note(cell: str) -> bool:
    """Not so a symbol like `x`, or a number with a unit: those stand for payoffs."""
    symbolic = re.fullmatch(r"[-+−]?(?:[a-zA-Z]|[\d.]+ ?\w+)", cell)
    return cell in ("", "*") or (is_text(cell) and not symbolic and not is_placeholder(cell))


def check_second_names(panel: Panel, remarks: list[Remark]) -> None:
    """Text in a row and a column that both have names already may be a payoff, such as `1-c`."""
    if panel.header is None or panel.headed_q:
        return
    lines = [*panel.above[-1:], panel.header, *panel.body[:_SAMPLE]]
    inner = panel.left + 1
    # An empty corner opens the outermost names.
    for top, *rows in (lines, lines[1:]):
        heads, labels = top.cells[inner:], [row.cell(panel.left) for row in rows]
        if top.indent != inner or len(top.cells) != panel.end or not rows:
            continue
        cell = rows[0].cell(inner)
        taken = rows[0] is panel.header or panel.start > inner
        # In a match-up chart, a column that is named like no row only describes them.
        if taken and is_text(cell) and _are_names(heads, labels) and set(heads[1:]) != set(labels):
            cause = f"{quoted(cell)} is taken as a name; if it is a payoff, write it as a number"
            remarks.append(Remark(cause, rows[0].line))
            return


def _are_names(*margins: list[str]) -> bool:
    return all(len(set(names)) == len(names) > 1 and all(map(is_text, names)) for names in margins)


def check_text_below(panel: Panel, lone: bool, remarks: list[Remark]) -> None:
    """Text under a block may be all that is left of its last row, or of a second block."""
    if not panel.below:
        return
    first = panel.below[0]
    touching = first.line == panel.body[-1].line + 1
    if any(map(_is_prose, panel.below[: 1 if touching else _SAMPLE])) and not role(first.text):
        return
    if not touching and (not lone or panel.has_pairs):
        return
    headers = [row.cells for row in panel.above]
    # A caption like that of the first block, or its header again.
    captioned = role(first.text) or any(_differ_in_a_word(first, row) for row in panel.above)
    if (touching and len(first.text.split()) < 3) or captioned or panel.below[-1].cells in headers:
        raise panel.error(
            first,
            "this row's numbers are missing; is the file cut short? "
            "If it is a note, remove it or start it with #",
        )
    remarks.append(_left_out(first))


def _is_prose(row: Row) -> bool:
    text = row.text
    ends_sentence = text.endswith("。") or (text.endswith((".", "!")) and text.count(" ") > 1)
    footnote = text.startswith(("*", "†", "※", "(")) and not any(map(is_value, row.cells))
    is_long = text.count(" ") >= _WORDS_IN_CAPTION
    return ends_sentence or footnote or is_long or bool(_LEAD_IN.match(text))


def _differ_in_a_word(one: Row, other: Row) -> bool:
    words, others = one.text.split(), other.text.split()
    return len(words) == len(others) > 1 == sum(map(str.__ne__, words, others))
