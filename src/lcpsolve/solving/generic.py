"""Numbers with no pattern, which are the same on every machine and with every NumPy."""

import hashlib
from functools import lru_cache

import numpy as np

from lcpsolve.model.numbers import IntArray

# One cached hash serves every count up to this size.
_USUAL_SIZE = 2048


def generic_integers(seed: int, count: int) -> IntArray:
    """From 2²⁰ to 2²¹, and the same first ones for any count."""
    return _hashed_integers(seed, max(count, _USUAL_SIZE))[:count].copy()


@lru_cache(maxsize=4)
def _hashed_integers(seed: int, count: int) -> IntArray:
    digest = hashlib.shake_128(bytes([seed])).digest(4 * count)
    return np.asarray(np.frombuffer(digest, "<u4").astype(np.int64) % 2**20 + 2**20)
