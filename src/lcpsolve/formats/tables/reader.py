"""Reads a table: each choice in turn, from grids of cells to the problem.

The order is names, skipped lines, layout, cells, and last the roles of the blocks.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, islice

import numpy as np

from lcpsolve.formats.arrays.matrices import Matrices
from lcpsolve.formats.tables.ambiguity import OptionsFormatter, as_flags, choose_reading
from lcpsolve.formats.tables.blocks import Block, Blocks
from lcpsolve.formats.tables.cells import WORD_UNIT, is_text, why_not_a_number
from lcpsolve.formats.tables.choices.diagonal import missing_diagonal
from lcpsolve.formats.tables.choices.extras import ask_about_extras, without_skipped
from lcpsolve.formats.tables.choices.layout import MATRIX, OUTCOMES, chosen_layout, laid_out
from lcpsolve.formats.tables.choices.names import with_names
from lcpsolve.formats.tables.choices.pairs import NUMBERS, PAIRS, are_pairs, is_mirrored
from lcpsolve.formats.tables.choices.roles import problem_from
from lcpsolve.formats.tables.choices.summaries import find_extras
from lcpsolve.formats.tables.escaping import unescaped
from lcpsolve.formats.tables.grid import Grid, Page
from lcpsolve.formats.tables.labels import role
from lcpsolve.formats.tables.pages import page_of
from lcpsolve.formats.tables.sources.rows import Table
from lcpsolve.formats.tables.values import read_values
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import blaming, plain
from lcpsolve.formats.text.questions import Question
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.numbers import Array, parse_number
from lcpsolve.model.problems import LCP, Game


def read_tables(
    files: Sequence[tuple[str, Table | Page | Matrices]],
    hints: Hints,
    format_options: OptionsFormatter = as_flags,
) -> Game | LCP:
    """The problem in one file or two, each given with its name."""
    pages: dict[int, Page] = {}

    def page(name: str, table: Table | Page) -> Page:
        if id(table) not in pages:
            with _errors_about(name):
                pages[id(table)] = table if isinstance(table, Page) else page_of(table)
        return pages[id(table)]

    def read(hints: Hints) -> Game | LCP:
        tables = []
        for name, table in files:
            if isinstance(table, Table) and table.unpaired:
                if hints.cells is None and not is_mirrored(page(name, table).grids[0]):
                    raise Question("the lists may hold pairs, or be A and B", [PAIRS, NUMBERS])
                table = table.unpaired if hints.cells == "numbers" else table
            if not isinstance(table, Matrices):
                tables.append((name, page(name, table)))
        found = iter(_blocks(tables, hints) if tables else ())
        whole = [
            _bare_blocks(each) if isinstance(each, Matrices) else next(found) for _, each in files
        ]
        for (name, _), each in zip(files, whole, strict=True):
            if len(files) > 1 and (
                len(each.blocks) > 1 or each.blocks[0].second_payoffs is not None
            ):
                cause = "each of two files must hold one matrix; give this one by itself"
                raise InputError(cause, name or None)
        return problem_from(whole, hints)

    problem = choose_reading(read, hints, format_options)
    for name, table in files:
        with _errors_about(name):
            for remark in pages[id(table)].remarks if id(table) in pages else ():
                warn(*remark)
    return problem


def _errors_about(name: str) -> AbstractContextManager[None]:
    return blaming(name) if name else nullcontext()


def _bare_blocks(matrices: Matrices) -> Blocks:
    blocks = tuple(Block(values, caption=name) for name, values in matrices.by_name.items())
    return Blocks(blocks, matrices.source)


def _blocks(files: list[tuple[str, Page]], hints: Hints) -> list[Blocks]:
    """The margins and the extra lines of two files are judged together, as those of two blocks."""
    parts = [_with_summary_joined(list(page.grids), hints) for _, page in files]
    grids = without_skipped(with_names([grid for part in parts for grid in part], hints), hints)
    if len(grids) > 1 and hints.layout:
        raise InputError("--layout is for one block, but there are several; leave it out")
    layout = chosen_layout(grids[0], hints) if len(grids) == 1 else ""
    if hints.skip is None and layout != OUTCOMES and not _may_be_lcp(grids, hints):
        ask_about_extras(grids)
    if layout:
        parts = [laid_out(grids[0], layout)]
    else:
        remaining = iter(grids)
        parts = [list(islice(remaining, len(part))) for part in parts]
    chosen = [f"layout {layout}"] * (layout not in ("", MATRIX))
    chosen += [f"without {plain(str(hints.skip))}"] * (hints.skip not in (None, "none"))
    found = []
    for (name, page), part in zip(files, parts, strict=True):
        page = replace(page, source=", ".join([page.source, *chosen]))
        with _errors_about(name):
            found.append(_read_page(page, part, hints))
    return found


def _with_summary_joined(grids: list[Grid], hints: Hints) -> list[Grid]:
    """A column that stands apart may be q, or a summary of the block beside it."""
    if len(grids) != 2 or hints.kind == "lcp":
        return grids
    block, beside = grids
    (m, n), width = block.shape, beside.shape[1]
    same_lines = (beside.shape[0], beside.line(), beside.sheet) == (m, block.line(), block.sheet)
    if not same_lines or width >= n or beside.rows or "q" in map(role, beside.column_names):
        return grids
    names = beside.column_names or [beside.caption, *[""] * (width - 1)]
    joined = replace(
        block,
        cells=np.hstack([block.cells, beside.cells]),
        origins=np.hstack([block.origins, beside.origins]),
        columns=(block.column_names + names,) if block.columns else (),
    )
    extras = find_extras(joined)
    if extras is None or n not in extras.columns:
        return grids
    if hints.kind is None and m == n and width == 1:
        as_lcp: ReadingOptions = {"kind": "lcp"}
        cause = "the column that stands apart may be q, or a summary"
        raise Question(cause, [{"kind": "game"}, as_lcp], as_lcp, presumed=True)
    return [joined]


def _may_be_lcp(grids: list[Grid], hints: Hints) -> bool:
    if hints.kind or len(grids) > 2:
        return hints.kind != "game"
    return grids[0].headed_q or (len(grids) == 2 and 1 in grids[1].shape)


def _read_page(page: Page, grids: list[Grid], hints: Hints) -> Blocks:
    """Turns the cells of a file's grids into numbers."""
    titles = grids[0].titles
    # Above the first of two blocks, the last line of text is that block's own caption.
    title = titles[0] if len(titles) >= len(page.grids) else ""
    if not isinstance(grids[0].cells[0, 0], str):
        blocks = tuple(_block(grid, page, grid.cells, None) for grid in grids)
        return Blocks(blocks, page.source, title, page.exact)
    grids, gaps = map(list, zip(*(missing_diagonal(grid, hints) for grid in grids), strict=True))
    cells = [cell for grid in grids for cell in _cells(grid)]
    starts = [0, *accumulate(grid.cells.size for grid in grids)]

    def error_at(index: int, cause: str) -> InputError:
        number = bisect_right(starts, index) - 1
        row, column = divmod(index - starts[number], grids[number].shape[1])
        if column == 0 and is_text(cells[index]) and not grids[number].rows:
            cause += " (row names that mix with numbers need an empty corner cell above them)"
        return grids[number].error(row, column, cause)

    pairs = are_pairs(grids, page.separator, hints)
    values = read_values(cells, pairs, hints.mark, page.separator == ";", error_at)
    by_grid = np.split(values.numbers.reshape(len(cells), -1), starts[1:-1])
    found = []
    for grid, numbers, places in zip(grids, by_grid, gaps, strict=True):
        own, *other = (_matrix(side, grid.shape, places, hints) for side in numbers.T)
        found.append(_block(grid, page, own, other[0] if other else None))
    return Blocks(tuple(found), ", ".join([page.source, *values.notes]), title, page.exact)


def _cells(grid: Grid) -> list[str]:
    """The block's values by rows, once every one is known to be there."""
    cells: list[str] = grid.cells.ravel().tolist()
    if "" in grid.row_names and any(grid.row_names):
        row = grid.row_names.index("")
        cause = "the cell is empty, so the row's name is missing; fill it in"
        raise replace(grid, origins=grid.origins - 1).error(row, 0, cause)
    if "" in cells:
        raise grid.error(*divmod(cells.index(""), grid.shape[1]), why_not_a_number(""))
    return cells


def _matrix(
    side: Array, shape: tuple[int, int], gaps: list[tuple[int, int]], hints: Hints
) -> Array:
    """One player's payoffs, with `--diagonal` in the `gaps`."""
    matrix = np.ascontiguousarray(side).reshape(shape)
    if gaps:
        matrix = matrix.astype(object)
        matrix[tuple(zip(*gaps, strict=True))] = parse_number(str(hints.diagonal))
    return matrix


def _block(grid: Grid, page: Page, values: Array, second_payoffs: Array | None) -> Block:
    return Block(
        values,
        second_payoffs,
        tuple(_name(name, page) for name in grid.row_names),
        tuple(_name(name, page) for name in grid.column_names),
        grid.caption,
        grid.headed_q,
        grid.line(),
        next(filter(None, grid.corner), ""),
    )


def _name(cell: str, page: Page) -> str:
    """A name as the user wrote it, with what the reader did to the cell undone."""
    # A workbook's numbers come without a decimal point, which names get back.
    if not page.separator and re.fullmatch(r"-?[0-9]+e-[0-9]{1,2}", cell):
        return f"{Decimal(cell):f}"
    if page.unit and WORD_UNIT in cell:
        return cell.replace(WORD_UNIT, page.unit)
    return unescaped(cell) if cell.startswith("'") else cell
