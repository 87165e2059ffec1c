"""Documents as Markdown, with the tables of GitHub and Pandoc."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lcpsolve.views.blocks import Block, Cell, Heading, Listing, Marked, Table, entries, ungrouped

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$#^@{}]")
# These start a list or a rule, but only at the start of a line.
_OPENING = re.compile(r"^(\d*)([-+=:.)])(?!\d)")


def write(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, ungrouped(blocks)))


def _block(block: str | Listing | Table) -> str:
    if isinstance(block, Table):
        rule = ["--:" if j >= block.right_from else "---" for j in range(len(block.headings))]
        return "\n".join([_row(block.headings), f"|{'|'.join(rule)}|", *map(_row, block.rows)])
    if isinstance(block, Listing):
        return "\n".join([_block(block.lead), "", *_items(block, "")]).rstrip()
    return f"### {_line(block)}" if isinstance(block, Heading) else _line(block)


def _items(listing: Listing, indent: str) -> Iterator[str]:
    for item in listing.items:
        if isinstance(item, Listing):
            yield f"{indent}- {_line(item.lead)}"
            yield from _items(item, indent + "  ")
        else:
            yield f"{indent}- {_line(str(item))}"


def _row(cells: Sequence[Cell]) -> str:
    return "| " + " | ".join(", ".join(map(_entry, entries(cell))) for cell in cells) + " |"


def _line(text: str) -> str:
    return _OPENING.sub(r"\1\\\2", _entry(text))


def _entry(text: str) -> str:
    escaped = _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
    return f"**{escaped}**" if isinstance(text, Marked) else escaped
