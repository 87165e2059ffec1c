"""The inner loops, on blocks of eight floats: one cache line, and whole vector instructions.

A list of blocks lets one loop serve dense vectors and, by leaving out blocks of zeros, the
sparse columns of contact problems. The loops are written in LLVM's vector types because, at the
lengths of a kernel, the compiler's own spend more time on preparation and leftovers than on work.
"""

import ctypes
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.jit.bridge import inlined

BLOCK = 8
FUSED = 6
_VECTOR = ir.VectorType(ir.DoubleType(), BLOCK)
_LANES = ir.VectorType(ir.IntType(32), BLOCK)
_MAY_FUSE = ("contract",)


def aligned_arrays(*shapes: tuple[int, int]) -> list[Array]:
    """Uninitialised arrays whose rows are padded to whole blocks, and start on cache lines.

    Rows that are never used are never touched, and so take no memory.
    """
    # An odd number of lines, or the entries of a column would all compete for one cache set.
    padded = [(rows, (-(-length // BLOCK) | 1) * BLOCK) for rows, length in shapes]
    room = np.empty(sum(rows * width for rows, width in padded) + BLOCK)
    address = ctypes.addressof(ctypes.c_char.from_buffer(room.data))
    start, arrays = -address // room.itemsize % BLOCK, []
    for rows, width in padded:
        arrays.append(room[start : start + rows * width].reshape(rows, width))
        start += rows * width
    return arrays


@inlined
def blocks_in(length: int) -> int:
    return (length + BLOCK - 1) // BLOCK


@inlined
def list_nonzero_blocks(vector: Array, length: int, blocks: Array) -> int:
    """Pads the vector's last block with zeros, and returns how many blocks it has listed."""
    for i in range(length, blocks_in(length) * BLOCK):
        vector[i] = 0
    count = 0
    for block in range(blocks_in(length)):
        blocks[count] = block
        count += _is_nonzero(vector, block)
    return count


@intrinsic  # type: ignore[untyped-decorator]
def add_multiple(
    typing: Any, target: Any, multiple: Any, source: Any, blocks: Any, count: Any
) -> Any:
    """target += multiple · source, in the first `count` of the listed blocks."""

    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        to, of, listed = (_data(context, builder, signature, given, k) for k in (0, 2, 3))
        _accumulate(builder, to, [(given[1], of)], listed, given[4])

    return types.void(target, types.float64, source, blocks, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def add_combination(
    typing: Any, target: Any, multiples: Any, sources: Any, blocks: Any, count: Any
) -> Any:
    """The same for `FUSED` multiples and rows of sources at once, with one store for them all."""

    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        to, by, of, listed = (_data(context, builder, signature, given, k) for k in range(4))
        shape = context.make_array(signature.args[2])(context, builder, given[2]).shape
        width = builder.extract_value(shape, 1)
        terms = [
            (builder.load(builder.gep(by, [p])), builder.gep(of, [builder.mul(p, width)]))
            for p in map(width.type, range(FUSED))
        ]
        _accumulate(builder, to, terms, listed, given[4])

    return types.void(target, multiples, sources, blocks, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def dot(typing: Any, left: Any, right: Any, blocks: Any, count: Any) -> Any:
    """left · right, over the first `count` of the listed blocks."""

    def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        first, second, listed = (_data(context, builder, signature, given, k) for k in range(3))
        sums = cgutils.alloca_once_value(builder, _VECTOR(None))
        with cgutils.for_range(builder, given[3]) as loop:
            block = builder.load(builder.gep(listed, [loop.index]))
            factors = _load(builder, first, block), _load(builder, second, block)
            term = builder.fmul(*factors, flags=_MAY_FUSE)
            builder.store(builder.fadd(builder.load(sums), term, flags=_MAY_FUSE), sums)
        total = builder.load(sums)
        for half in 4, 2, 1:
            shift = _LANES([(lane + half) % BLOCK for lane in range(BLOCK)])
            total = builder.fadd(total, builder.shuffle_vector(total, total, shift))
        return builder.extract_element(total, _LANES.element(0))

    return types.float64(left, right, blocks, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def _is_nonzero(typing: Any, vector: Any, block: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        entries = _load(builder, _data(context, builder, signature, given, 0), given[1])
        lanes = builder.bitcast(
            builder.fcmp_unordered("!=", entries, _VECTOR(None)), ir.IntType(BLOCK)
        )
        return builder.icmp_unsigned("!=", lanes, lanes.type(0))

    return types.boolean(vector, types.int64), generate


def _accumulate(builder: Any, target: Any, terms: list[Any], listed: Any, count: Any) -> None:
    factors = [builder.insert_element(_VECTOR(None), each, _LANES.element(0)) for each, _ in terms]
    factors = [builder.shuffle_vector(each, each, _LANES(None)) for each in factors]
    with cgutils.for_range(builder, count) as loop:
        block = builder.load(builder.gep(listed, [loop.index]))
        total = _load(builder, target, block)
        for factor, (_, source) in zip(factors, terms, strict=True):
            term = builder.fmul(factor, _load(builder, source, block), flags=_MAY_FUSE)
            total = builder.fadd(total, term, flags=_MAY_FUSE)
        builder.store(total, _address(builder, target, block), align=8)


def _data(context: Any, builder: Any, signature: Any, given: Any, argument: int) -> Any:
    assert signature.args[argument].layout == "C"
    return context.make_array(signature.args[argument])(context, builder, given[argument]).data


def _address(builder: Any, data: Any, block: Any) -> Any:
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [block])


def _load(builder: Any, data: Any, block: Any) -> Any:
    return builder.load(_address(builder, data, block), align=8)
