"""Documents as LaTeX that needs no package, and keeps within the margins of a plain article."""

from collections.abc import Iterable, Iterator, Sequence

from lcpsolve.views.blocks import (
    FRACTION_BAR,
    ROWS_LEFT_OUT,
    Block,
    Cell,
    Heading,
    Listing,
    Table,
    ungrouped,
)
from lcpsolve.views.writers.latex_text import cell_text, ems, pieces, unknown_to_latex

# The line of an article, in ems of its type, whether that has 10, 11 or 12 points.
_PAGE = 32.5
# From the largest down: the command, the scale of its type, and the gap between columns in ems.
_SIZES = ("", 1, 1.2), (r"\small", 0.93, 1), (r"\footnotesize", 0.85, 0.8)
# Only a wide column has its lines broken, and it is then left no less than a narrow one.
_NARROW_COLUMN, _WIDE_COLUMN = 7, 10
# A tabular cannot break across pages.
_LINES_TO_A_TABULAR = 24
# Lines that break between words are not full.
_FILLED = 0.75


def write(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, ungrouped(blocks)))


def document(body: str) -> str:
    """What `write` gave, ready to compile. A character that LaTeX lacks shows as its code."""
    codes = (f"{ord(each):04X}" for each in sorted(set(filter(unknown_to_latex, body))))
    spelled = [rf"\DeclareUnicodeCharacter{{{code}}}{{{{\tiny[{code}]}}}}" for code in codes]
    if spelled:  # The other engines have no such command, and need none.
        spelled = [r"\ifdefined\DeclareUnicodeCharacter", *spelled, r"\fi"]
    lines = r"\documentclass{article}", *spelled, r"\begin{document}", "", body, r"\end{document}"
    return "\n".join(lines) + "\n"


def _block(block: str | Listing | Table) -> str:
    if isinstance(block, Table):
        return _table(block)
    lead, items = block if isinstance(block, Listing) else (block, ())
    # A justified line may pass the margin if it has no good place to break.
    if not isinstance(lead, Heading):
        return "\n".join(_within("flushleft", [cell_text(lead), *_items(items)]))
    heading = rf"\subsection*{{\raggedright {cell_text(lead)}}}"
    return "\n".join([heading, *_within("flushleft", _items(items))])


def _items(items: Sequence[object]) -> list[str]:
    lines = []
    for item in items:
        lead, inner = item if isinstance(item, Listing) else (str(item), ())
        lines += [rf"\item {cell_text(lead)}", *_items(inner)]
    return _within("itemize", lines)


def _within(environment: str, lines: list[str]) -> list[str]:
    return [rf"\begin{{{environment}}}", *lines, rf"\end{{{environment}}}"] if lines else []


def _table(table: Table) -> str:
    """In smaller type if that makes it fit; else with broken lines, in parts, or as a list."""
    natural, least = _widths(table)
    fitting = (size for size in _SIZES if sum(natural) + size[2] * len(natural) <= _PAGE / size[1])
    command, scale, gap = next(fitting, _SIZES[1])
    setup = rf"{command}\setlength{{\tabcolsep}}{{{gap / 2:g}em}}"
    panels = table.panels([width + gap for width in least], _PAGE / scale)
    written = []
    for panel in panels:
        widths = _shared_out(panel, _PAGE / scale - gap * len(panel.headings))
        heights = [_height(row, widths) for row in panel.rows]
        if table.records and (len(panels) > 1 or max(heights, default=0) > _LINES_TO_A_TABULAR):
            return "\n".join(_within("flushleft", _items(list(_as_items(table)))))
        written += [_tabular(panel, rows, widths, setup) for rows in _pages(panel.rows, heights)]
    return "\n\n".join(written)


def _widths(table: Table) -> tuple[list[float], list[float]]:
    """What each column takes on single lines, and the least that it can do with."""
    natural, least = [], []
    for j, column in enumerate(zip(table.headings, *table.rows, strict=True)):
        natural.append(max(map(ems, column)))
        # Numbers in a grid stay on one line, unless they would take half the page.
        numbers = () if table.records or j < table.right_from else column[1:]
        whole = [min(ems(cell), _PAGE / 2) for cell in numbers]
        longest_piece = max((ems(piece) for cell in column for piece in pieces(cell)), default=0)
        broken = max(_NARROW_COLUMN, longest_piece, *whole)
        least.append(broken if natural[-1] > _WIDE_COLUMN else natural[-1])
    return natural, least


def _shared_out(table: Table, room: float) -> list[float]:
    """Each column gets its least width, and the same share of what more it could use."""
    natural, least = _widths(table)
    if sum(natural) <= max(room, sum(least)):
        return natural
    share = max(room - sum(least), 0) / (sum(natural) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, natural, strict=True)]


def _height(row: Sequence[Cell], widths: Sequence[float]) -> int:
    pairs = zip(map(ems, row), widths, strict=True)
    return max(1 if own <= room else 1 + int(own / room / _FILLED) for own, room in pairs)


def _pages(rows: Sequence[Sequence[Cell]], heights: list[int]) -> list[list[Sequence[Cell]]]:
    pages: list[list[Sequence[Cell]]] = []
    room = 0
    for row, height in zip(rows, heights, strict=True):
        if height > room:
            pages.append([])
            room = _LINES_TO_A_TABULAR
        pages[-1].append(row)
        room -= height
    return pages


def _tabular(table: Table, rows: list[Sequence[Cell]], widths: list[float], setup: str) -> str:
    def line(cells: Sequence[Cell]) -> str:
        return " & ".join(map(boxed, range(len(cells)), cells)) + r" \\"

    def boxed(j: int, cell: Cell) -> str:
        if ems(cell) <= widths[j]:
            return cell_text(cell)
        ragged = r"\raggedleft" if j >= table.right_from else r"\raggedright"
        return rf"\parbox[t]{{{widths[j]:.1f}em}}{{{ragged} {cell_text(cell)}\strut}}"

    dividers = table.dividers if table.records else (1, *table.dividers)
    layout = "".join(
        "|" * (j in dividers) + "lr"[j >= table.right_from] for j in range(len(widths))
    )
    if any(FRACTION_BAR in str(cell) for row in rows for cell in row):
        setup += r"\renewcommand{\arraystretch}{1.3}"
    opening = rf"\begin{{tabular}}{{{layout}}}", line(table.headings), r"\hline"
    return "\n".join(_within("center", [setup, *opening, *map(line, rows), r"\end{tabular}"]))


def _as_items(table: Table) -> Iterator[Listing]:
    name, *fields = table.headings
    for first, *cells in table.rows:
        if first == ROWS_LEFT_OUT:
            yield Listing(f"… and {cells[0]}", [])
        else:
            named = [f"{field}: {cell}" for field, cell in zip(fields, cells, strict=True) if cell]
            yield Listing(f"{name} {first}", named)
