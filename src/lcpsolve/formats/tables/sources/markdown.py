"""Splits a table drawn with `|` into rows of cells."""

import re

from lcpsolve.formats.tables.cells import is_numeric, is_value
from lcpsolve.formats.tables.table import Row, trimmed

# Best replies are often marked within a pair. Marks must enclose a whole number: 2*3*4 is none.
_STYLED = re.compile(r"(?<![^(,; ])(?:([*_`$]{1,3})([^*_`$]+)\1|<([ub])>([^<]+)</\3>)(?![^),; ])")
_RULED = re.compile(r"(?m)^[ :|]*+-[-:| ]*+\n(.*\|.*)")


def has_markdown_table(text: str) -> bool:
    """Whether a row with a value follows the rule under some header."""
    rows = (found[1] for found in _RULED.finditer(text) if "|" in found[0].partition("\n")[0])
    return any(is_value(cell) for row in markdown_rows([*rows]) for cell in row.cells)


def markdown_rows(lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    bordered = all(line.lstrip().startswith("|") for line in lines if "|" in line)
    # In a document, a line with a bar that touches no other such line is prose.
    near, ruled = [False, *("|" in line for line in lines), False], any("--" in x for x in lines)
    for number, written in enumerate(lines, 1):
        line = written.strip()
        if re.fullmatch(r"[-=|:+\s]+", line) and {"|", "+"} & set(line) and {"-", "="} & set(line):
            if rows and (len(rows) == 1 or len(rows[-2].cells) < 2) and "+" not in line:
                rows[-1] = rows[-1]._replace(ruled=True)
        elif "|" in line and (line[0] == "|" or near[number - 1] or near[number + 1] or not ruled):
            empty_corner = not bordered and written[:1] == " " and not line.endswith("|")
            cells = re.split(r"(?<!\\)\|", line if empty_corner else line.removeprefix("|"))
            rows.append(trimmed(number, [_unstyled(cell.strip()) for cell in cells]))
        elif is_numeric(line):
            rows.append(Row(number, [], aside=line))
        else:
            rows.append(trimmed(number, [line]))
    return rows


def _unstyled(cell: str) -> str:
    """Drops bold from any cell, and other Markdown marks from values."""
    if "\\" in cell and cell.startswith("$"):
        from lcpsolve.formats.tables.sources.latex import rendered_text

        return rendered_text(cell)
    cell = cell.replace("\\$", "$")
    bare = _STYLED.sub(lambda found: found[2] or found[4], cell).replace("\\-", "-")
    if bare != cell and is_value(bare):
        return bare
    bare = cell.strip("*_`$")
    if bare != cell and (cell == f"**{bare}**" or (cell[0] == cell[-1] and is_value(bare))):
        return bare
    return cell.replace("\\|", "|")
