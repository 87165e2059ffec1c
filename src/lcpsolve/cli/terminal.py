"""A progress line for runs that keep a person waiting."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lcpsolve.model import progress

# A shorter run would only make the line flicker.
_DELAY_SECONDS = 0.7
_REFRESH_SECONDS = 0.1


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
    if wait(_DELAY_SECONDS):
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    from lcpsolve.formats.text.messages import plain

    parts = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*parts, console=console, transient=True, redirect_stdout=False) as display:
        task = display.add_task(plain(latest[0]), total=None)
        while not wait(_REFRESH_SECONDS):
            display.update(task, description=plain(latest[0]))
