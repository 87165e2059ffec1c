"""Aligned columns, and a progress line for runs that keep a person waiting."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from lcpsolve.model import progress
from lcpsolve.model.views.blocks import Table, records
from lcpsolve.model.views.text import grid, table_lines

_PATIENCE_SECONDS = 0.7


def columns(rows: Iterable[Sequence[str]], indent: str = "", right_from: int = 99) -> list[str]:
    """Lines of aligned cells; those from column `right_from` on are aligned to the right."""
    headings, *rest = rows
    return grid(Table(headings, rest, right_from), indent)


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Columns under their headings or, if those would be too wide, a line for each cell."""
    return table_lines(records(headings, rows), indent)


@contextmanager
def showing_progress(wanted: bool = True) -> Iterator[None]:
    """On a terminal, show what the solver reports. A quick run never even imports rich."""
    if not (wanted and sys.stderr.isatty()):
        yield
        return
    import threading

    latest, done = ["reading"], threading.Event()

    def note(message: str) -> None:
        latest[0] = message

    spinner = threading.Thread(target=_spin, args=(latest, done.wait), daemon=True)
    spinner.start()
    try:
        with progress.listening(note):
            yield
    finally:
        done.set()
        spinner.join()


def _spin(latest: list[str], wait: Callable[[float], bool]) -> None:
    if wait(_PATIENCE_SECONDS):
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    from lcpsolve.formats.output import plain

    parts = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*parts, console=console, transient=True, redirect_stdout=False) as display:
        task = display.add_task(plain(latest[0]), total=None)
        while not wait(0.1):
            display.update(task, description=plain(latest[0]))
