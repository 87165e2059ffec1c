"""Splits typed text into rows of cells, where blanks also stand inside names and titles."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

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
    filled = [row for row in rows if row.cells]
    settled = 0
    for index, (row, below) in enumerate(pairwise(filled)):
        if row.line <= settled:
            continue
        if aligned := _aligned(lines, row, (filled[k] for k in range(index + 1, len(filled)))):
            for target, cells in zip(filled[index : index + len(aligned)], aligned, strict=True):
                target.cells[:], settled = cells, target.line
            continue
        text, text_below = lines[row.line - 1], lines[below.line - 1]
        spaced = _at_wide_gaps(text)
        is_header = all(map(is_text, row.cells)) and is_text(below.cells[0]) and '"' not in text
        if is_header and len(spaced) > 1 and len(spaced) + text[0].isspace() == len(below.cells):
            # Wide gaps part the names, so that `Ball game` is one of them.
            row.cells[:] = spaced
        if _is_title(row.cells, below.cells):
            row.cells[:] = [text.strip()]
        elif len(row.cells) + 1 == len(below.cells) and _heads(row.cells, text, text_below):
            row.cells.insert(0, "")
    return rows


def _at_wide_gaps(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip())


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _aligned(lines: list[str], header: Row, below: Iterator[Row]) -> list[list[str]]:
    """A header and its labelled rows, if wide gaps part all their cells; else nothing.

    Names such as `Bid 1` and `Go down` can be told from payoffs only in this way.
    """
    first = next(below)
    text, text_below = lines[header.line - 1], lines[first.line - 1]
    if '"' in text or first.line > header.line + 1 + header.ruled:
        return []
    empty_corner = _indent(text) >= _indent(text_below) + len(first.cells[0])
    if not empty_corner and not is_text(header.cells[0]):
        return []
    names = [""] * empty_corner + _at_wide_gaps(text)
    if len(names) < 3 or not (empty_corner or all(map(is_text, names))):
        return []
    body: list[list[str]] = []
    for number, row in enumerate(chain([first], below), first.line):
        if row.line != number:
            break
        cells = _at_wide_gaps(lines[number - 1])
        if len(cells) != len(names) or not all(map(is_value, cells[1:])):
            return []
        body.append(cells)
    labels = [cells[0] for cells in body]
    # In `Up 4` and `Down 5`, unlike `Bid 1` and `Bid 2`, a payoff stands close to the name.
    stems = {label.rpartition(" ")[0] for label in labels if is_value(label.split()[-1])}
    named = all(map(is_text, labels)) or (empty_corner and not any(stems))
    return [names, *body] if named and len(stems) < 2 <= len(body) else []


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
    indent, indent_below = _indent(text), _indent(text_below)
    symmetric = len(cells) > 1 and cells[0] == text_below.split()[0]
    return indent > indent_below and (all(map(is_text, cells)) or is_index(cells) or symmetric)
