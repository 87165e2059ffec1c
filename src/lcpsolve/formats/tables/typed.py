"""Splits typed text into rows of cells, where blanks also stand inside names and titles."""

import re
from itertools import pairwise

from lcpsolve.formats.tables.cells import is_index, is_text, is_value
from lcpsolve.formats.tables.rows import Row, trimmed

# A no-break space inside a number separates thousands; a blank beside a comma is inside a pair.
_PIECE = r"(?:\S|(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d)))+"
_CAPTION = re.compile(r"(?i)\w+ ?=|(?:player|matrix) [a-z]+:?|[a-z]+ (?:player|payoffs):?")
_PLAYER = re.compile(r"(?i)\s*player \d ")
_TYPED_RULE = re.compile(r"\s*[-=]{2,}(?: +[-=]{2,})+\s*")
_TYPED_CELL = re.compile(
    rf'"[^"]*"(?!\S)|\([^()]*\)(?![,;])|{_PIECE}(?:(?:(?<=[,;]) | (?=[,;])){_PIECE})*'
)


def typed_rows(lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    for number, line in enumerate(lines, 1):
        if not _TYPED_RULE.fullmatch(line):
            rows.append(trimmed(number, _typed_cells(line)))
        elif rows and rows[-1].cells and (len(rows) == 1 or len(rows[-2].cells) < 2):
            rows[-1] = rows[-1]._replace(ruled=True)
        else:
            rows.append(Row(number, []))
    for row, below in pairwise([row for row in rows if row.cells]):
        text, text_below = lines[row.line - 1], lines[below.line - 1]
        spaced = re.split(r"\s{2,}", text.strip())
        is_header = all(map(is_text, row.cells)) and is_text(below.cells[0]) and '"' not in text
        if is_header and len(spaced) > 1 and len(spaced) + text[0].isspace() == len(below.cells):
            # Wide gaps part the names, so that `Ball game` is one of them.
            row.cells[:] = spaced
        if _is_title(row.cells, below.cells):
            row.cells[:] = [text.strip()]
        elif len(row.cells) + 1 == len(below.cells) and _heads(row.cells, text, text_below):
            row.cells.insert(0, "")
    return rows


def _typed_cells(line: str) -> list[str]:
    if _CAPTION.fullmatch(line.strip()):
        return [line]
    if line.isascii() and not any(sign in line for sign in '"(,;'):
        cells = line.split()
    else:
        cells = [cell.strip('"') for cell in _TYPED_CELL.findall(line)]
    if len(cells) > 3 and _PLAYER.match(line) and is_text(cells[2]) and is_value(cells[-1]):
        # Textbooks name the first player to the left of a row's name.
        del cells[:2]
    if len(cells) > 2 and is_text(cells[0]) and is_value(cells[-1]):
        # The words that open a row are one name.
        words = next(index for index, cell in enumerate(cells) if not is_text(cell))
        cells[:words] = [" ".join(cells[:words])]
    return cells


def _is_title(cells: list[str], below: list[str]) -> bool:
    """Whether words with a number among them, as in `Player 1`, are a title and not a row."""
    if not is_text(cells[0]) or all(map(is_text, cells)) or len(below) < 2:
        return False
    if len(cells) == 2 and cells[0].lower() == "player" and len(below) > 2:
        return True
    labelled_below = is_text(below[0]) and is_value(below[-1])
    wordy = len(cells[0]) > 3 or sum(map(is_text, cells)) > 1
    return wordy and not labelled_below and not all(map(is_value, cells[-2:])) and cells[-1] != "q"


def _heads(cells: list[str], text: str, text_below: str) -> bool:
    """Whether a line with one cell fewer than the next is a header, as pandas and R print it."""
    if text_below.startswith('"'):
        return text.startswith('"')
    if is_text(text_below.split()[0]):
        return len(cells) > 1 and (text[0].isspace() or is_index(cells))
    indent, indent_below = (len(line) - len(line.lstrip()) for line in (text, text_below))
    symmetric = len(cells) > 1 and cells[0] == text_below.split()[0]
    return indent > indent_below and (all(map(is_text, cells)) or is_index(cells) or symmetric)
