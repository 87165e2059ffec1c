"""Keeps a bounded number of jobs in flight, and redoes those whose worker was lost."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from queue import Empty, SimpleQueue

from lcpsolve.batch.jobs import FileJob, Line, failure
from lcpsolve.batch.pools import Pool
from lcpsolve.batch.solver_process import SolverDied, solve_job

# One to work on and one at hand, so that no worker waits for us.
_JOBS_PER_WORKER = 2
# One retry among the others, as a worker may be lost by chance, and then one alone.
_ATTEMPTS = 3
# How often to ask, while waiting, whether the scheduler is still there.
_CHECK_SECONDS = 1


class Dispatcher:
    """Calls `record` once for each job, in the caller's thread, as the jobs finish.

    A job's last attempt runs alone. If that kills its worker too, no other file can be to blame.
    """

    def __init__(self, pool: Pool, record: Callable[[Line], None]) -> None:
        self._pool = pool
        self._record = record
        self._in_flight: dict[Future[Line], tuple[FileJob, int]] = {}
        self._finished: SimpleQueue[Future[Line]] = SimpleQueue()
        self._to_run_alone: list[FileJob] = []

    def add(self, job: FileJob) -> None:
        """Start the job, and return when there is room for another."""
        self._submit(job, attempt=1)
        while not self._finished.empty() or self._to_run_alone or self._is_full():
            self._advance()

    def finish(self) -> None:
        while self._in_flight or self._to_run_alone:
            self._advance()

    def cancel(self) -> None:
        for future in self._in_flight:
            future.cancel()

    def _is_full(self) -> bool:
        return len(self._in_flight) >= _JOBS_PER_WORKER * self._pool.size()

    def _advance(self) -> None:
        if not self._in_flight:
            self._submit(self._to_run_alone.pop(), attempt=_ATTEMPTS)
        future = self._next_finished()
        job, attempt = self._in_flight.pop(future)
        if future.cancelled():
            raise BrokenExecutor("the work was cancelled, as happens when a scheduler is lost")
        if (error := future.exception()) is None:
            self._record(future.result())
        elif attempt < _ATTEMPTS - 1:
            self._submit(job, attempt + 1)
        elif attempt < _ATTEMPTS:
            self._to_run_alone.append(job)
        elif _is_death(error):
            how = f" ({error})" if isinstance(error, SolverDied) else ""
            cause = f"its worker died in each of {_ATTEMPTS} attempts{how}; it may need more memory"
            self._record(job.line(failure(f"{job.file}: {cause}")))
        else:
            raise _broken(error) from error

    def _submit(self, job: FileJob, attempt: int) -> None:
        try:
            future = self._pool.executor.submit(solve_job, job)
        except Exception as error:
            raise _broken(error) from error
        self._in_flight[future] = job, attempt
        future.add_done_callback(self._finished.put)

    def _next_finished(self) -> Future[Line]:
        while True:
            try:
                return self._finished.get(timeout=_CHECK_SECONDS)
            except Empty:
                self._pool.size()  # Raises if we are cut off, when a future may never finish.


def _is_death(error: BaseException) -> bool:
    # Dask's error is known by its name, because Dask need not be installed.
    return isinstance(error, SolverDied) or type(error).__name__ == "KilledWorker"


def _broken(error: BaseException) -> BrokenExecutor:
    return BrokenExecutor(f"the workers cannot go on ({type(error).__name__}: {error})")
