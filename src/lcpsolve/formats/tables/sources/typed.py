"""Splits typed text into rows of cells, where blanks also stand inside names and titles."""

import re
from collections.abc import Iterator
from itertools import chain, groupby, pairwise

from lcpsolve.formats.tables.cells import (
    is_index,
    is_number,
    is_placeholder,
    is_text,
    is_unambiguous_pair,
    is_value,
)
from lcpsolve.formats.tables.sources.rows import Row, trimmed

# A no-break space inside a number separates thousands; a blank beside a comma is inside a pair.
_PIECE = r"(?:\S|(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d)))+"
_CAPTION = re.compile(r"(?i)\w+ ?=|(?:player|matrix) [a-z]+:?|[a-z]+ (?:player|payoffs):?")
_PLAYER = re.compile(r"(?i)\s*player \d ")
_LOOSE_UNIT = re.compile(r"(?<=\d)\s(?=[%€](?![\w.]))")
_SAMPLE = 40
"""Rows searched for wide gaps, and their most cells: nobody aligns more by hand."""
_LONGEST_SENTENCE = 200
"""A line of more words is a row of a large table, and is not searched for prose."""
_TYPED_RULE = re.compile(r"\s*[-=]{2,}(?: +[-=]{2,})+\s*")
_TYPED_CELL = re.compile(
    rf'"[^"]*"(?!\S)|\([^()]*\)(?![,;])|\[[^\[\]]*, [^\[\]]*\]|'
    rf"{_PIECE}(?:(?:(?<=[,;]) | (?=[,;])){_PIECE})*"
)


def typed_rows(lines: list[str]) -> list[Row]:
    """A row for each line, with titles and prose as one cell and a missing corner filled in."""
    rows: list[Row] = []
    for number, line in enumerate(lines, 1):
        if not _TYPED_RULE.fullmatch(line):
            rows.append(trimmed(number, _typed_cells(line)))
        elif rows and rows[-1].cells and (len(rows) == 1 or len(rows[-2].cells) < 2):
            rows[-1] = rows[-1]._replace(ruled=True)
        else:
            rows.append(Row(number, []))
    filled = [row for row in rows if row.cells]
    _split_outcome_names(filled, lines)
    _join_numbered_names(filled)
    last_aligned = 0
    for index, (row, below) in enumerate(pairwise(filled)):
        if row.line <= last_aligned:
            continue
        if aligned := _aligned(lines, row, (filled[k] for k in range(index + 1, len(filled)))):
            for target, cells in zip(filled[index : index + len(aligned)], aligned, strict=True):
                target.cells[:], last_aligned = cells, target.line
            continue
        text, text_below = lines[row.line - 1], lines[below.line - 1]
        spaced = _at_wide_gaps(text)
        is_header = (
            all(map(is_text, reversed(row.cells))) and is_text(below.cells[0]) and '"' not in text
        )
        if is_header and len(spaced) > 1 and len(spaced) + text[0].isspace() == len(below.cells):
            # Wide gaps part the names, so that `Ball game` is one of them.
            row.cells[:] = spaced
        if _is_title(row.cells, below.cells):
            row.cells[:] = [text.strip()]
        elif _lacks_corner(row.cells, below.cells, text, text_below):
            row.cells.insert(0, "")
    for row in filled:
        if _is_prose(row.cells):
            row.cells[:] = [lines[row.line - 1].strip()]
    return _with_wide_gaps_marked(rows, lines)


def _is_prose(cells: list[str]) -> bool:
    """Whether the line is a sentence or a numbered note, whose numbers stand alone."""
    if len(cells) < 3 or not cells[0] or len(cells) > _LONGEST_SENTENCE:
        return False
    if is_number(cells[-1]) and is_number(cells[-2]):
        return False
    numbers = list(map(is_value, cells))
    words = sum(len(word) > 2 and word[:2].isalpha() for cell in cells[1:] for word in cell.split())
    lone = not any(a and b for a, b in pairwise(numbers))
    return any(numbers) and lone and words > 1 and not any(map(is_unambiguous_pair, cells))


def _split_outcome_names(rows: list[Row], lines: list[str]) -> None:
    """Two words that open each row are two names, if they come in every combination."""
    listed = [row for row in rows if row.cells[0].count(" ") == 1 and 1 < len(row.cells) < 4]
    listed = [row for row in listed if is_value(row.cells[-1]) and '"' not in lines[row.line - 1]]
    names = [row.cells[0].split(" ") for row in listed]
    header = next((row for row in rows if listed and row.line == listed[0].line - 1), None)
    if header and len(header.cells) == len(listed[0].cells) + 1:
        first, second = zip(*names, strict=True)
        if 1 < len(set(first)) < len(names) and 1 < len(set(second)) < len(names):
            for row, two in zip(listed, names, strict=True):
                row.cells[:1] = two


def _join_numbered_names(rows: list[Row]) -> None:
    """Rows that open with one word and count on, as `Row 1` and `Row 2`, are named by both."""
    for word, group in groupby(rows, lambda row: row.cells[0]):
        run = list(group)
        numbers = [row.cell(1) for row in run]
        if len(run) > 1 and is_text(word) and is_index(numbers) and len(run[0].cells) > 2:
            for row in run:
                row.cells[:2] = [" ".join(row.cells[:2])]
    for row in rows:
        words, numbers = row.cells[::2], row.cells[1::2]
        alternate = len(words) == len(numbers) > 1 and is_index(numbers)
        if alternate and len(set(words)) == 1 and is_text(words[0]):
            row.cells[:] = map(" ".join, zip(words, numbers, strict=True))


def _with_wide_gaps_marked(rows: list[Row], lines: list[str]) -> list[Row]:
    """Marks the rows if wide gaps part them all in the middle, or after every second number."""
    numeric = [row for row in rows[:_SAMPLE] if len(row.cells) > 3 and is_value(row.cells[-1])]
    if not numeric or any(len(row.cells) > _SAMPLE for row in numeric):
        return rows
    count = len(numeric[0].cells) // 2 * 2
    spans = [[w.span() for w in re.finditer(r"\S+", lines[r.line - 1])][-count:] for r in numeric]
    if any(len(each) != count for each in spans):
        return rows
    gaps = [min(each[k + 1][0] - each[k][1] for each in spans) for k in range(count - 1)]
    widths = [max(end - start for start, end in column) for column in zip(*spans, strict=True)]
    # Columns of one width leave wider gaps before their short numbers.
    slack = 2 + max(widths) - min(widths)
    for wide in ({count // 2 - 1}, set(range(1, count - 1, 2))):
        narrow = max(gap for k, gap in enumerate(gaps) if k not in wide)
        if all(gaps[k] >= narrow + slack for k in wide):
            return [row._replace(wide_gaps=True) for row in rows]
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
    if line.isascii() and not any(sign in line for sign in '"(,;%'):
        cells = line.split()
    else:
        line = _LOOSE_UNIT.sub("", line)
        cells = [cell.strip('"') for cell in _TYPED_CELL.findall(line)]
    if len(cells) > 3 and _PLAYER.match(line) and is_text(cells[2]) and is_value(cells[-1]):
        # Textbooks name the first player to the left of a row's name.
        del cells[:2]
    if len(cells) > 2 and is_text(cells[0]) and _ends_row(cells):
        # The words that open a row are one name.
        words = next(k for k, cell in enumerate(cells) if not is_text(cell) or _is_gap(cell, k))
        cells[:words] = [" ".join(cells[:words])]
    return cells


def _ends_row(cells: list[str]) -> bool:
    """Whether the line ends in a value, or in a dash or a note that follows values."""
    if is_value(cells[-1]):
        return True
    numbers = list(map(is_value, cells[:_LONGEST_SENTENCE]))
    return (numbers[-2] and is_placeholder(cells[-1])) or any(a and b for a, b in pairwise(numbers))


def _is_gap(cell: str, index: int) -> bool:
    return index > 0 and not cell.isalpha() and is_placeholder(cell)


def _is_title(cells: list[str], below: list[str]) -> bool:
    """Whether words with a number among them, as in `Player 1`, are a title and not a row."""
    if len(below) < 2 or (len(cells) > 2 and is_number(cells[-1]) and is_number(cells[-2])):
        return False
    if not is_text(cells[0]) or all(map(is_text, cells)):
        return False
    if any(map(is_placeholder, cells[1:])) and not any(map(is_value, below)):
        # The last row of a chart with no diagonal, above a note.
        return sum(map(is_value, cells)) < len(cells) - 2
    if len(cells) == 2 and cells[0].lower() == "player" and len(below) > 2:
        return True
    labelled_below = is_text(below[0]) and _ends_row(below)
    wordy = len(cells[0]) > 3 or sum(map(is_text, cells)) > 1
    return wordy and not labelled_below and not all(map(is_value, cells[-2:])) and cells[-1] != "q"


def _lacks_corner(cells: list[str], below: list[str], text: str, text_below: str) -> bool:
    """Whether the line is a header with no cell above the names of the rows."""
    if len(below) > 1 and not any(map(is_value, below[-2:])) and any(map(is_value, cells[-1:])):
        return False  # This is the last row, and that is a note.
    if len(cells) + 1 == len(below):
        return _is_header_without_corner(cells, text, text_below)
    # Each name may stand over the two payoffs of a pair.
    named = text[0].isspace() and all(map(is_text, [*cells, below[0]]))
    return named and 2 * len(cells) + 1 == len(below) > 3


def _is_header_without_corner(cells: list[str], text: str, text_below: str) -> bool:
    """Whether a line with one cell fewer than the next is a header, as pandas and R print it."""
    if text_below.startswith('"'):
        return text.startswith('"')
    if is_text(text_below.split()[0]):
        return len(cells) > 1 and (text[0].isspace() or is_index(cells))
    indent, indent_below = _indent(text), _indent(text_below)
    symmetric = len(cells) > 1 and cells[0] == text_below.split()[0]
    return indent > indent_below and (all(map(is_text, cells)) or is_index(cells) or symmetric)
