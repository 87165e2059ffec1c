"""Time and peak memory of reading an .nfg file, at two sizes a factor of ten apart.

Run it as `python benchmarks/reading.py`. Linear growth shows as ratios near 10.
"""

import random
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

from lcpsolve.formats.reading import read

SIZES = (316, 1000)
REPEATS = 3
PAYOFFS: dict[str, Callable[[random.Random], str]] = {
    "integers": lambda draw: str(draw.randrange(-1000, 1000)),
    "decimals": lambda draw: f"{draw.uniform(-100, 100):.17g}",
}


def write_game(path: Path, n: int, payoff: Callable[[random.Random], str]) -> None:
    draw = random.Random(n)
    with path.open("w") as file:
        file.write(f'NFG 1 R "" {{ "1" "2" }} {{ {n} {n} }}\n')
        for _ in range(n):
            file.write(" ".join(payoff(draw) for _ in range(2 * n)) + "\n")


def best_seconds(path: Path) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        game = read(path)
        times.append(time.perf_counter() - start)
        del game
    return min(times)


def peak_megabytes(path: Path) -> float:
    """Measured in a run of its own, since tracing slows every allocation."""
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    print(f"{'payoffs':10}{'size':>13}{'seconds':>10}{'peak MB':>10}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.nfg")
        for name, payoff in PAYOFFS.items():
            figures = []
            for n in SIZES:
                write_game(path, n, payoff)
                seconds, megabytes = best_seconds(path), peak_megabytes(path)
                figures.append((seconds, megabytes))
                print(f"{name:10}{f'{n} × {n}':>13}{seconds:10.2f}{megabytes:10.0f}")
            time_ratio, memory_ratio = (
                large / small for small, large in zip(*figures, strict=True)
            )
            print(f"{name:10}{'ratio':>13}{time_ratio:10.1f}{memory_ratio:10.1f}")


if __name__ == "__main__":
    main()
