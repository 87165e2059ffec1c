"""Documents as HTML, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from lcpsolve.views.blocks import Block, Cell, Heading, Listing, Marked, Table, entries, ungrouped


def write(blocks: Iterable[Block]) -> str:
    # The classes stop MathJax from reading a name such as $a$ as a formula.
    body = "".join(map(_block, ungrouped(blocks)))
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _block(block: str | Listing | Table) -> str:
    if isinstance(block, Table):
        head = f"<thead>{_row(block, block.headings, 'th')}</thead>" if any(block.headings) else ""
        body = "".join(_row(block, row, "td") for row in block.rows)
        return f"<table>{head}<tbody>{body}</tbody></table>"
    if isinstance(block, Listing):
        return _block(block.lead) + _items(block)
    text = _entry(block)
    return f"<p><strong>{text}</strong></p>" if isinstance(block, Heading) else f"<p>{text}</p>"


def _items(listing: Listing) -> str:
    items = "".join(
        f"<li>{_entry(item.lead)}{_items(item)}</li>"
        if isinstance(item, Listing)
        else f"<li>{_entry(str(item))}</li>"
        for item in listing.items
    )
    return items and f"<ul>{items}</ul>"


def _row(table: Table, cells: Sequence[Cell], tag: str) -> str:
    written = []
    for j, cell in enumerate(cells):
        style = "text-align:right" if j >= table.right_from else "text-align:left"
        style += ";border-left:1px solid" * (j in table.dividers)
        name, text = tag if j else "th", ", ".join(map(_entry, entries(cell)))
        written.append(f'<{name} style="{style}">{text}</{name}>')
    return f"<tr>{''.join(written)}</tr>"


def _entry(text: str) -> str:
    return f"<u><strong>{escape(text)}</strong></u>" if isinstance(text, Marked) else escape(text)
