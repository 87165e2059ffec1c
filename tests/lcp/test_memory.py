import gc
import tracemalloc

import numpy as np
import pytest
from harness import interpret

import lcpsolve

N = 200


@pytest.mark.parametrize(
    ("sign", "options", "status"),
    [
        (1, {}, "solved"),
        (1, {"method": "lemke"}, "solved"),
        (1, {"upper": 0.001}, "solved"),
        (1, {"start": np.ones(N)}, "solved"),
        (1, {"method": "lemke", "max_pivots": 1}, "pivot_limit"),
        (-1, {"method": "lemke"}, "ray"),
        (-1, {}, "infeasible"),
    ],
)
def test_a_loop_of_calls_keeps_no_copy_of_the_matrix(sign, options, status, monkeypatch):
    interpret(monkeypatch)
    M = sign * (np.random.default_rng(0).random((N, N)) + N * np.eye(N))
    q = np.where(np.arange(N) < 3, -1.0, 1.0)
    assert lcpsolve.solve_lcp(M, q, **options).status == status
    gc.disable()
    tracemalloc.start()
    try:
        for _ in range(2):
            lcpsolve.solve_lcp(M, q, **options)
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
        gc.enable()
    assert kept < M.nbytes
