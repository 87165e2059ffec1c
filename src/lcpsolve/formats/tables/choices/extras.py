"""`--skip`: the rows and columns that are not payoffs, such as totals, ranks and probabilities."""

import re
from collections.abc import Iterator

from lcpsolve.formats.tables.choices.summaries import Extras, find_extras
from lcpsolve.formats.tables.grid import Grid
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.questions import Question
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded

_NONE = "none"
_POSITION = re.compile(r"(row|column)([1-9][0-9]{0,8})")
_SPELLABLE = re.compile(r"\w(?:[^\s,]| (?! )){0,40}")


def without_skipped(grids: list[Grid], hints: Hints) -> list[Grid]:
    if hints.skip in (None, _NONE):
        return grids
    entries = [entry.strip() for entry in str(hints.skip).split(",")]
    for entry in entries:
        if not any(any(_lines(grid, entry)) for grid in grids):
            raise InputError(
                f"--skip: no row or column of payoffs is called {quoted(entry)}; give names, or "
                "positions such as row1 and column3"
            )
    return [_without(grid, entries) for grid in grids]


def _lines(grid: Grid, entry: str) -> tuple[set[int], set[int]]:
    """The rows and the columns that have this name, or else the one at this position."""
    rows, columns = (
        {k for k, name in enumerate(names) if folded(name) == folded(entry)}
        for names in (grid.row_names, grid.column_names)
    )
    if not rows and not columns and (position := _POSITION.fullmatch(entry)):
        axis, index = position[1] == "column", int(position[2]) - 1
        if index < grid.shape[axis]:
            (columns if axis else rows).add(index)
    return rows, columns


def _without(grid: Grid, entries: list[str]) -> Grid:
    skipped = [_lines(grid, entry) for entry in entries]
    rows, columns = (
        sorted(set(range(size)).difference(*lines))
        for size, lines in zip(grid.shape, zip(*skipped, strict=True), strict=True)
    )
    if not rows or not columns:
        raise InputError("--skip leaves no payoffs; name fewer rows or columns")
    return grid.part(rows, columns)


def ask_about_extras(grids: list[Grid]) -> None:
    """Raises a question if lines at the edges seem not to be payoffs."""
    found = [find_extras(grid, len(grids) == 1) for grid in grids]
    # A summary of one block alone is a coincidence, unless it is why the shapes differ.
    if not all(found) and (len({grid.shape for grid in grids}) == 1 or not any(found)):
        return
    marked = [(grid, extras) for grid, extras in zip(grids, found, strict=True) if extras]
    flags = [skip_flag(marked), skip_flag(marked, rows=False), skip_flag(marked, columns=False)]
    answers: list[ReadingOptions] = [{"skip": flag} for flag in dict.fromkeys(flags) if flag]
    literal: ReadingOptions = {"skip": _NONE}
    grid, extras = marked[0]
    names = [_called(grid, "column", j) for j in extras.columns]
    names += [_called(grid, "row", i) for i in extras.rows]
    *others, last = dict.fromkeys(names)
    listed = f"{', '.join(others)} and {last}" if others else last
    cause = f"{listed} may hold something other than payoffs"
    raise Question(
        cause, [*answers, literal], literal, not all(e.has_summary_name for _, e in marked)
    )


def skip_flag(marked: list[tuple[Grid, Extras]], rows: bool = True, columns: bool = True) -> str:
    """The value of `--skip` that leaves out the extra rows, the extra columns, or both."""
    chosen = [(grid, set(e.rows * rows), set(e.columns * columns)) for grid, e in marked]
    return ",".join(dict.fromkeys(entry for each in chosen for entry in _entries(*each)))


def _entries(grid: Grid, rows: set[int], columns: set[int]) -> Iterator[str]:
    """Each line as `--skip` takes it: by name if that is unambiguous, else by position."""
    for axis, names, lines in (
        ("column", grid.column_names, columns),
        ("row", grid.row_names, rows),
    ):
        for index in sorted(lines):
            name = names[index] if names else ""
            hit_rows, hit_columns = _lines(grid, name)
            usable = _SPELLABLE.fullmatch(name) and name.isprintable() and name != _NONE
            exact = hit_rows <= rows and hit_columns <= columns
            yield name if usable and exact else f"{axis}{index + 1}"


def _called(grid: Grid, axis: str, index: int) -> str:
    names = grid.row_names if axis == "row" else grid.column_names
    return quoted(names[index]) if names and names[index] else f"{axis} {index + 1}"
