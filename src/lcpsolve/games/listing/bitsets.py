"""Many small sets at once, as sortable keys. A key is a row of 64-bit words."""

import numpy as np

from lcpsolve.model.numbers import IntArray, Mask


def pack(members: Mask) -> IntArray:
    """One key for each row of booleans."""
    count, size = members.shape
    padded = np.zeros((count, -(-size // 64) * 64), dtype=bool)
    padded[:, :size] = members
    return np.packbits(padded, axis=1).view(np.uint64)


def unpack(keys: IntArray, size: int) -> Mask:
    return np.unpackbits(np.ascontiguousarray(keys).view(np.uint8), axis=1, count=size).view(bool)


def sortable(keys: IntArray) -> IntArray:
    """The keys as one scalar each."""
    words = keys.shape[1]
    return np.ascontiguousarray(keys).view(np.uint64 if words == 1 else f"V{8 * words}")[:, 0]


def distinct(keys: IntArray) -> IntArray:
    """Each key once, in sorted order."""
    ordered = np.sort(sortable(keys))
    is_first = np.ones(len(ordered), dtype=bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_first].view(np.uint64).reshape(-1, keys.shape[1])


def find(keys: IntArray, among: IntArray) -> IntArray:
    """Each key's position in the sorted `among`, or -1."""
    if len(among) == 0:
        return np.full(len(keys), -1)
    wanted, present = sortable(keys), sortable(among)
    positions = np.minimum(np.searchsorted(present, wanted), len(present) - 1)
    return np.where(present[positions] == wanted, positions, -1)
