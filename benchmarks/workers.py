"""One worker against two, on local processes and on a Dask cluster on loopback.

Run it as `python benchmarks/workers.py [SCALE]`; SCALE multiplies the number of files. A time is
that of a whole run, with the start of its solver processes but not that of the cluster.
"""

import logging
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from distributed import LocalCluster

from lcpsolve import generate, write
from lcpsolve.batch.running import solve_files

# Family, size and number of files. The first load measures solving, the second the overhead.
LOADS = [("murty", 9, 100), ("random", 5, 2000)]


def seconds(folder: Path, **where: Any) -> float:
    out = folder / "results.jsonl"
    start = time.perf_counter()
    summary = solve_files(folder, out, **where)
    elapsed = time.perf_counter() - start
    assert list(summary.statuses) == ["solved"], summary
    out.unlink()
    return elapsed


def on_local_processes(folder: Path, workers: int) -> float:
    return seconds(folder, workers=workers)


def on_dask(folder: Path, workers: int) -> float:
    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.ERROR,
    ) as cluster:
        return seconds(folder, scheduler=cluster.scheduler_address)


def main(scale: float) -> None:
    print(f"{'problems':20}{'on':7}{'1 worker':>10}{'2 workers':>11}{'ratio':>7}")
    for family, size, usual_count in LOADS:
        count = max(round(usual_count * scale), 1)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for seed in range(count):
                write(generate(family, size, seed), folder / f"{seed}.json")
            for place, measure in ("local", on_local_processes), ("Dask", on_dask):
                one, two = measure(folder, 1), measure(folder, 2)
                load = f"{count:,} × {family} {size}"
                print(f"{load:20}{place:7}{one:8.2f} s{two:9.2f} s{one / two:7.2f}", flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 1.0)
