"""The last check: every number in a file is a payoff, is shown, or is named in a warning."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain

from lcpsolve.formats.tables.cells import WORD_UNIT
from lcpsolve.formats.tables.labels import is_index
from lcpsolve.formats.tables.table import Document, Table
from lcpsolve.formats.text.messages import listed, quoted
from lcpsolve.formats.text.questions import Remark

# Digits inside a word, as in `x1`, are no number.
_NUMBER = re.compile(r"[-−]?(?<![A-Za-z_\d])\d+(?:[./]\d+)?")
_MOST_LISTED = 12


def unshown_labels(tables: list[Table], shown: set[str]) -> list[str]:
    """The captions and outer names with a number in them that the problem does not show itself."""
    labels = chain.from_iterable(_labels(table, counting=False) for table in tables)
    return [x for x in dict.fromkeys(labels) if x not in shown and _NUMBER.search(x)]


def _labels(table: Table, counting: bool) -> Iterator[str]:
    """Rows that are numbered 1, 2, 3 say no more than their places do, unless `counting`."""
    levels = [level for level in table.rows + table.columns if counting or not is_index(level)]
    players = "\\".join(table.corner).split("\\") if len(table.corner) > 1 else table.corner
    return chain(players, [table.caption] * (table.caption not in table.corner), *levels)


def numbers_left_out(document: Document, title: str) -> list[Remark]:
    """One warning for all numbers that are not in the tables, their labels or the title."""
    tables, payoffs = document.tables, defaultdict(list)
    for table in tables:
        for index in range(table.shape[0]):
            payoffs[table.sheet, table.line(index)].append(table.cells[index])
    labels = Counter(chain([title], *(_labels(table, counting=True) for table in tables)))
    lines: dict[tuple[str, int], list[str]] = defaultdict(list)
    for sheet, rows in document.sheets.items():
        for row in rows:
            if not row.comment and not labels[row.text or row.aside] * (len(row.cells) != 1):
                lines[sheet, row.line] += row.cells or [row.aside]
    warned = {remark.line: remark.cause for remark in document.remarks}
    found = []
    for (sheet, line), cells in lines.items():
        used = payoffs.get((sheet, line), ())
        if sum(map(len, used)) == len(cells):
            continue
        rest = Counter(cells) - Counter(chain(*used))
        named = rest & labels
        labels.subtract(named)
        text = " ".join((rest - named).elements()).strip().replace(WORD_UNIT, document.unit)
        if _NUMBER.search(text) and f"'{text}'" not in warned.get(line, ""):
            found.append((line, text))
    if not found:
        return []
    line, text = found[0]
    cause = f"{quoted(text)} is no part of the table, and is left out"
    if found[1:] or text not in cause:
        numbers = [number[:20] for _, text in found for number in _NUMBER.findall(text)]
        others = f", as is text on {len(found) - 1} more line{'s' * (len(found) > 2)}"
        cause += f"{others * (len(found) > 1)}; the numbers are {listed(numbers, _MOST_LISTED)}"
    return [Remark(cause, line)]
