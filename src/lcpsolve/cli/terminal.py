"""Aligned columns, and a progress line for runs that keep a person waiting."""

import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lcpsolve.model import progress

_PATIENCE_SECONDS = 0.7
# One very long fraction should not push every other row out.
_WIDEST_PADDING = 40
_WIDEST_TABLE = 100


def columns(rows: Iterable[Sequence[str]], indent: str = "", right_from: int = 99) -> list[str]:
    """Lines of aligned cells; those from column `right_from` on are aligned to the right."""
    table = list(rows)
    widths = [min(max(map(len, cells)), _WIDEST_PADDING) for cells in zip(*table, strict=True)]
    pads = [str.rjust if k >= right_from else str.ljust for k in range(len(widths))]
    return [
        (
            indent
            + "  ".join(
                pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)
            )
        ).rstrip()
        for row in table
    ]


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Columns under their headings or, if those would be too wide, a line for each cell."""
    widths = [max(map(len, cells)) for cells in zip(headings, *rows, strict=True)]
    if max(widths) <= _WIDEST_PADDING and sum(widths) <= _WIDEST_TABLE:
        return columns([headings, *rows], indent)
    lines = []
    for first, *cells in rows:
        filled = [pair for pair in zip(headings[1:], cells, strict=True) if pair[1]]
        key = f"{headings[0]} {first}".lstrip()
        lines += [(key if k == 0 else "", *pair) for k, pair in enumerate(filled)]
    return columns(lines, indent)


@contextmanager
def showing_progress(wanted: bool = True) -> Iterator[None]:
    """On a terminal, show what the solver reports. A quick run never even imports rich."""
    if not (wanted and sys.stderr.isatty()):
        yield
        return
    latest, done = ["reading"], threading.Event()

    def note(message: str) -> None:
        latest[0] = message

    spinner = threading.Thread(target=_spin, args=(latest, done), daemon=True)
    spinner.start()
    try:
        with progress.listening(note):
            yield
    finally:
        done.set()
        spinner.join()


def _spin(latest: list[str], done: Any) -> None:
    if done.wait(_PATIENCE_SECONDS):
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    from lcpsolve.formats.output import plain

    parts = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*parts, console=console, transient=True, redirect_stdout=False) as display:
        task = display.add_task(plain(latest[0]), total=None)
        while not done.wait(0.1):
            display.update(task, description=plain(latest[0]))
