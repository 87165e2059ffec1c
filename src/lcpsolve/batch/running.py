"""`solve_files`: finds the files, skips those that are done, and records a line for the others."""

import os
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Unpack

from lcpsolve.batch.dispatching import Dispatcher
from lcpsolve.batch.finding import file_name, files_in
from lcpsolve.batch.jobs import ERROR, Job, Line, checked_settings, failure
from lcpsolve.batch.journal import open_journal
from lcpsolve.batch.pools import open_pool
from lcpsolve.formats.text.hints import ReadingOptions
from lcpsolve.formats.text.source import Path, load_bytes
from lcpsolve.model.errors import InputError


@dataclass(frozen=True)
class BatchSummary:
    """`statuses` counts all the files named, among them the `skipped` that had a line already."""

    statuses: dict[str, int]
    skipped: int

    @property
    def files(self) -> int:
        return sum(self.statuses.values())

    @property
    def errors(self) -> int:
        return self.statuses.get(ERROR, 0)


def solve_files(
    paths: Path | Iterable[Path],
    out: Path,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    rule: str | None = None,
    exact: bool | None = None,
    max_pivots: int | None = None,
    time_limit: float | None = None,
    on_progress: Callable[[BatchSummary], object] | None = None,
    **reading: Unpack[ReadingOptions],
) -> BatchSummary:
    """Solve the files and folders in `paths`, adding a JSON line to `out` for each that has none.

    The work runs on local processes, on the Dask cluster at the address `scheduler`, or on
    `executor`, which is left running. `workers` is how many to keep busy: by default this machine's
    cores, or the cluster's threads. The limits are for each problem. `on_progress` is called after
    each file.

    A bad file is a line with the status `error`. Bad arguments raise `InputError`. If the executor
    or the scheduler is lost, `BrokenExecutor` is raised, and the same call later resumes.
    """
    settings = checked_settings(rule, exact, max_pivots, time_limit, reading)
    files, out_name = files_in(paths), file_name(out)
    if on_progress is not None and not callable(on_progress):
        raise InputError("on_progress must be a function that takes a BatchSummary")
    tally = _Tally(on_progress)
    with (
        open_pool(executor, workers, scheduler) as pool,
        open_journal(out_name, settings.options) as journal,
    ):

        def record(line: Line) -> None:
            journal.append(line)
            tally.add(line["status"])

        dispatcher = Dispatcher(pool, record)
        try:
            for file in files:
                job = Job(file, os.path.realpath(file), settings)
                if not journal.claim(job.path):
                    continue
                if status := journal.earlier_status(job.path):
                    tally.add(status, skipped=True)
                    continue
                try:
                    content = load_bytes(file)
                except InputError as error:
                    record(job.line(failure(error)))
                else:
                    dispatcher.add(replace(job, content=content))
            dispatcher.finish()
        finally:
            dispatcher.cancel()
    return tally.summary()


class _Tally:
    def __init__(self, listener: Callable[[BatchSummary], object] | None) -> None:
        self._listener = listener
        self._statuses: Counter[str] = Counter()
        self._skipped = 0

    def add(self, status: str, skipped: bool = False) -> None:
        self._statuses[status] += 1
        self._skipped += skipped
        if self._listener:
            self._listener(self.summary())

    def summary(self) -> BatchSummary:
        return BatchSummary(dict(sorted(self._statuses.items())), self._skipped)
