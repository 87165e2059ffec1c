"""What a result keeps of M, privately, so that `start=result` need not analyse it again.

All results that descend from one start share one *slot*, so a list of them holds one set of
factors. A call takes the content out while it works. Another thread, or the call after an
interrupt, then finds the slot empty and begins afresh.
"""

import weakref
from collections import deque
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lcpsolve.lcp.time_step import Block, room_for
from lcpsolve.model.intake import Intake
from lcpsolve.model.matrices import in_floats
from lcpsolve.model.numbers import Array
from lcpsolve.model.results import LCPResult
from lcpsolve.model.sparse import Matrix, SparseMatrix
from lcpsolve.pivoting.bases.principal import banded_block, dense_block

if TYPE_CHECKING:
    from lcpsolve.lcp.principal_blocks import PrincipalBlocks

# So many slots may be full at once. The one that was filled first is emptied for another.
_MOST_SLOTS = 32
# With more rows, or more diagonals on a side, one compiled call would take too long.
_LARGEST_DENSE, _WIDEST_REACH = 1000, 12
# With more rows, inverting a block pays only if the next step has the same M.
_QUICK_TO_INVERT = 300
# The arrays that define a sparse matrix, by its format.
_PARTS = {
    "csr": ("data", "indices", "indptr"),
    "csc": ("data", "indices", "indptr"),
    "coo": ("data", "row", "col"),
    "dia": ("data", "offsets"),
    "ours": ("values", "rows", "columns"),
}
_SLOTS: deque[weakref.ref["Slot"]] = deque()


class Kept:
    """`matrix` is a checked copy of M. `blocks` are those that the plan's routes made of it.

    After a compiled step has failed, the next `pause` steps go straight to the plan.
    """

    blocks: "PrincipalBlocks | None" = None
    has_factors = is_repeated = False
    pause = failures = 0

    def __init__(self, M: object, form: object, arrays: list[Array]) -> None:
        self._copy = M.copy() if isinstance(M, np.ndarray) else Intake(None).matrix("M", M)
        self._form, self._bytes = form, [bytearray(each.data) for each in arrays]

    @cached_property
    def matrix(self) -> Matrix:
        """A small call checks M itself, so a dense copy is taken in only when it is used."""
        is_dense = isinstance(self._copy, np.ndarray)
        return Intake(None).matrix("M", self._copy) if is_dense else self._copy

    def is_of(self, form: object, arrays: list[Array]) -> bool:
        return form == self._form and self._bytes == arrays

    @property
    def suits_one_call(self) -> bool:
        if isinstance(self.matrix, SparseMatrix):
            return self.block is not None
        return len(self.matrix) <= (_LARGEST_DENSE if self.is_repeated else _QUICK_TO_INVERT)

    @cached_property
    def block(self) -> Block | None:
        M = in_floats(self.matrix)
        self.room = room_for(M.shape[0])
        if not isinstance(M, SparseMatrix):
            return dense_block(M)
        offsets = M.columns - M.rows
        if (reach := int(abs(offsets).max(initial=1))) > _WIDEST_REACH:
            return dense_block(M.toarray()) if M.shape[0] <= _QUICK_TO_INVERT else None
        diagonals = np.zeros((2 * reach + 1, M.shape[0]))
        diagonals[reach + offsets, M.rows] = M.values
        return banded_block(diagonals)


class Slot(list[Kept]):
    """It has one item or none. A result that is pickled or copied deeply has no slot."""

    is_listed = False

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return type(None), ()


def hint_of(M: Array) -> int:
    """Quicker than a copy, for a small M that may well differ from one call to the next."""
    return hash(M[-1].tobytes())


def take(start: LCPResult, M: Any) -> Kept | None:
    """What is kept of this very M, or else a new record. `None` unless M is a plain matrix."""
    if type(M) is np.ndarray:
        is_turned = not M.flags.c_contiguous
        form, arrays = (
            (M.shape, M.dtype, is_turned),
            [np.ascontiguousarray(M.T) if is_turned else M],
        )
    elif parts := _PARTS.get("ours" if type(M) is SparseMatrix else getattr(M, "format", "")):
        arrays = [np.ascontiguousarray(getattr(M, part)) for part in parts]
        form = M.shape, type(M), [(each.dtype, each.shape) for each in arrays]  # type: ignore[assignment]
    else:
        return None
    try:
        kept: Kept = start._slot.pop()
        if kept.is_of(form, arrays):
            kept.is_repeated = True
            return kept
    except (AttributeError, IndexError):
        pass
    is_square = len(M.shape) == 2 and M.shape[0] == M.shape[1] > 0
    return Kept(M, form, arrays) if is_square and M.dtype in (np.float64, np.int64) else None


def put_back(kept: Kept, start: LCPResult, result: LCPResult) -> LCPResult:
    if (slot := start._slot) is None:
        slot = vars(start)["_slot"] = Slot()
    if not slot.is_listed:
        _SLOTS.append(weakref.ref(slot))
        slot.is_listed = True
        if len(_SLOTS) > _MOST_SLOTS and (oldest := _SLOTS.popleft()()) is not None:
            oldest.is_listed = False
            oldest.clear()
    slot[:] = (kept,)
    vars(result)["_slot"] = slot
    return result
