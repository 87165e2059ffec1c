"""Splits text into rows of cells, after finding the separator."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lcpsolve.formats.tables.cells import is_index, is_text, is_value
from lcpsolve.model.errors import InputError

BLANKS = " "
SEPARATOR_NAMES = {
    "|": "Markdown table",
    "\t": "tab-separated table",
    ";": "semicolon-separated table",
    ",": "CSV table",
    BLANKS: "typed table",
}

_SAMPLE_LINES = 20
_SAMPLE_WIDTH = 1000
# A spreadsheet's #N/A, #DIV/0! or ####, a header `#` and a name `#1` are cells, not comments.
_COMMENT = re.compile(r"(?m)^[ \t]*#(?!N/A|[A-Z/0]+[!?]|#*[,;\t]|\d+[,;\t]).*")
# A no-break space inside a number separates thousands; a blank beside a comma is inside a pair.
_PIECE = r"(?:\S|(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d)))+"
_CAPTION = re.compile(r"(?i)\w+ ?=|(?:player|matrix) [a-z]+:?|[a-z]+ (?:player|payoffs):?")
_PLAYER = re.compile(r"(?i)\s*player \d ")
_TYPED_RULE = re.compile(r"\s*[-=]{2,}(?: +[-=]{2,})+\s*")
# Best replies are often marked within a pair. Marks must enclose a whole number: 2*3*4 is none.
_STYLED = re.compile(r"(?<![^(,; ])(?:([*_`$]{1,3})([^*_`$]+)\1|<([ub])>([^<]+)</\3>)(?![^),; ])")
_RUN_TOGETHER = re.compile(r"[^\W\d]\w*[,;][-+]?\d[\d./]*")
_TYPED_CELL = re.compile(
    rf'"[^"]*"(?!\S)|\([^()]*\)(?![,;])|{_PIECE}(?:(?:(?<=[,;]) | (?=[,;])){_PIECE})*'
)


class Row(NamedTuple):
    """Cells are trimmed, and empty ones at the end dropped.

    `ruled` marks a header with a rule under it. A `#` line has a `comment` and no cells.
    """

    line: int
    cells: list[str]
    ruled: bool = False
    comment: str = ""


def trimmed(line: int, cells: list[str]) -> Row:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def split_rows(content: str, mark: str | None) -> tuple[list[Row], str]:
    """The rows and their separator. A comment counts as a blank row."""
    comments = {}
    if "#" in content:
        lines = enumerate(content.split("\n"), 1)
        comments = {number: line.strip("# \t") for number, line in lines if _COMMENT.match(line)}
        content = _COMMENT.sub("", content)
    if declared := re.match(r'(?i)"?sep=([,;\t|])"?(?=\n)', content):
        content, separator = content[declared.end() :], declared[1]
    else:
        separator = _separator(content, mark)
    rows = _rows(content, separator)
    if comments:
        rows = [row._replace(comment=comments.get(row.line, "")) for row in rows]
    return rows, separator


def _separator(content: str, mark: str | None) -> str:
    """The separator under which most lines are a row of values. Titles thus have no say."""
    lines = [line for line in content.split("\n") if line.strip()]
    sample = lines[:_SAMPLE_LINES] + lines[_SAMPLE_LINES:][-_SAMPLE_LINES:]
    present = [sign for sign in "|\t;," if any(sign in line for line in sample)]
    votes = {sign: float(sum(_is_row(line, sign) for line in sample)) for sign in present}
    # Blanks also stand inside names and titles, so they must win by a clear margin.
    votes[BLANKS] = sum(_is_row(line, BLANKS) for line in sample) / 2
    if mark == "," and 2 * votes[BLANKS] >= votes.get(",", 0) > 0:
        votes[","] = 0
    return max(votes, key=votes.__getitem__)


def _is_row(line: str, separator: str) -> bool:
    try:
        cells = _rows(line[:_SAMPLE_WIDTH], separator, strict=False)[0].cells
    except (InputError, IndexError):
        return False
    cells = list(filter(None, cells[:-1] if len(line) > _SAMPLE_WIDTH else cells))
    if not cells or (separator != BLANKS and separator not in line):
        return False
    if len(cells) == 1 and separator != BLANKS and not line.rstrip(" ").endswith(separator):
        return False
    # `Up,3` is a name and a value that another separator parts.
    if _RUN_TOGETHER.fullmatch(cells[0]) and '"' not in line:
        return False
    # The first cell may be any name, even 5%, unless it looks like several cells.
    named = separator != BLANKS and not re.search(r"[\s;|]", cells[0])
    return is_value(cells[-1]) and all(is_value(cell) or is_text(cell) for cell in cells[named:])


def _rows(content: str, separator: str, strict: bool = True) -> list[Row]:
    if separator == BLANKS:
        return _typed_rows(content.split("\n"))
    if separator == "|":
        return _markdown_rows(content.split("\n"))
    return list(_delimited_rows(content, separator, strict))


def _delimited_rows(content: str, separator: str, strict: bool) -> Iterator[Row]:
    if strict and '" ' in content:
        # The strict reader, which notices an unclosed quote, allows no blank after a closed one.
        content = re.sub(rf'" +(?={separator}|\n|\Z)', '"', content)
    reader = csv.reader(
        io.StringIO(content), delimiter=separator, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for cells in reader:
            yield trimmed(line, _rejoined(cells, separator))
            line = reader.line_num + 1
    except csv.Error as error:
        cause = (
            f"a cell is past the limit of {csv.field_size_limit():,} characters; is a quote open?"
            if "limit" in str(error)
            else 'a quote is not closed, or text follows it; write a quote inside a cell as ""'
        )
        raise InputError(cause, line=line) from None


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """Mends pairs such as (4,0) that were typed without quotes, and so were cut in two."""
    if not re.search(r"\([^()\n]*\n", "\n".join(cells)):
        return cells
    mended: list[str] = []
    for cell in cells:
        before = mended[-1] if mended else ""
        if before[:1] == "(" and ")" not in before and cell.rstrip()[-1:] == ")":
            mended[-1] += f"{separator} {cell}"
        else:
            mended.append(cell)
    return mended


def _markdown_rows(lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    bordered = all(line.lstrip().startswith("|") for line in lines if "|" in line)
    for number, written in enumerate(lines, 1):
        line = written.strip()
        if re.fullmatch(r"[-=|:+\s]+", line) and {"|", "+"} & set(line) and {"-", "="} & set(line):
            if rows and (len(rows) == 1 or len(rows[-2].cells) < 2) and "+" not in line:
                rows[-1] = rows[-1]._replace(ruled=True)
        else:
            empty_corner = not bordered and written[:1] == " " and not line.endswith("|")
            cells = re.split(r"(?<!\\)\|", line if empty_corner else line.removeprefix("|"))
            rows.append(trimmed(number, [_unstyled(cell.strip()) for cell in cells]))
    return rows


def _unstyled(cell: str) -> str:
    """Drops bold from any cell, and other Markdown marks from values."""
    bare = _STYLED.sub(lambda found: found[2] or found[4], cell).replace("\\-", "-")
    if bare != cell and is_value(bare):
        return bare
    bare = cell.strip("*_`$")
    if bare != cell and (cell == f"**{bare}**" or (cell[0] == cell[-1] and is_value(bare))):
        return bare
    return cell.replace("\\|", "|")


def _typed_rows(lines: list[str]) -> list[Row]:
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
