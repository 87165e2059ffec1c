"""Documents as LaTeX that needs no package, to paste into a handout."""

import re
from collections.abc import Iterable, Sequence

from lcpsolve.views.blocks import Block, Cell, Heading, Listing, Marked, Table, entries, ungrouped
from lcpsolve.views.writers.text import fits, line_for_each_cell, panels

# A tabular cannot break across pages.
_ROWS_TO_A_TABULAR = 24
_SIGNS = {
    "×": r"\times",
    "≈": r"\approx",
    "≤": r"\le",
    "≥": r"\ge",
    "∞": r"\infty",
    "−": "-",
    "⋮": r"\vdots",
    "⋱": r"\ddots",
    "…": r"\ldots",
    "·": r"\cdot",
    "μ": r"\mu",
    "\\": r"\backslash",
    "<": "<",
    ">": ">",
    "|": "|",
}
_ESCAPES = str.maketrans(
    {sign: f"${command}$" for sign, command in _SIGNS.items()}
    | {special: f"\\{special}" for special in "&%$#_{}"}
    # After the \\ that ends a row, a star or a bracket would be read as its argument.
    | {special: f"{{{special}}}" for special in "*[]`"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "–": "--"}
)
_MINUS = re.compile(r"(?<![^ (])-(?=\d)")


def write(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, ungrouped(blocks)))


def _block(block: str | Listing | Table) -> str:
    if isinstance(block, Table):
        return "\n\n".join(_table(block))
    if isinstance(block, Listing):
        items = [
            rf"\item {_block(item if isinstance(item, Listing) else str(item))}"
            for item in block.items
        ]
        itemize = [r"\begin{itemize}", *items, r"\end{itemize}"] if items else []
        return "\n".join([_block(block.lead), *itemize])
    return rf"\subsection*{{{_entry(block)}}}" if isinstance(block, Heading) else _entry(block)


def _table(table: Table) -> list[str]:
    if table.records and not fits(table):
        rows = line_for_each_cell(table)
        return _tabulars("l" * (len(rows[0]) - 1) + r"p{0.6\linewidth}", [], rows)
    return [
        tabular
        for panel in panels(table)
        for tabular in _tabulars(_layout(panel), [_row(panel.headings), r"\hline"], panel.rows)
    ]


def _layout(table: Table) -> str:
    dividers = table.dividers if table.records else (1, *table.dividers)
    columns = range(len(table.headings))
    return "".join("|" * (j in dividers) + "lr"[j >= table.right_from] for j in columns)


def _tabulars(layout: str, head: list[str], rows: Sequence[Sequence[Cell]]) -> list[str]:
    opening = [r"\begin{center}", rf"\begin{{tabular}}{{{layout}}}", *head]
    closing = [r"\end{tabular}", r"\end{center}"]
    return [
        "\n".join([*opening, *map(_row, rows[start : start + _ROWS_TO_A_TABULAR]), *closing])
        for start in range(0, len(rows), _ROWS_TO_A_TABULAR)
    ]


def _row(cells: Sequence[Cell]) -> str:
    return " & ".join(", ".join(map(_entry, entries(cell))) for cell in cells) + r" \\"


def _entry(text: str) -> str:
    escaped = _MINUS.sub("−", " ".join(text.split())).translate(_ESCAPES)
    return rf"\underline{{{escaped}}}" if isinstance(text, Marked) else escaped
