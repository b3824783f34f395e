"""A test of one row of 32 bytes against eight others at once, for kernels.

It is written in LLVM's own vector types, which LLVM turns into whatever the processor has.
"""

import functools
from typing import Any

import numpy as np

from golaysets.core.support.arrays import Array
from golaysets.core.support.compiler import kernel

LANES = 32
BLOCK = 8


def in_blocks(rows: Array) -> Array:
    """Return rows of `LANES` bytes as `fitting_rows` reads them.

    In a block, vector k holds the k-th four bytes of each of eight rows, so that the test needs
    no steps across a vector. No vector lies across two lines of the cache.
    """
    whole, rest = divmod(len(rows), BLOCK)
    size = (whole + 1) * BLOCK * LANES
    room = np.zeros(size + LANES, np.uint8)
    blocks = room[-room.ctypes.data % LANES :][:size].view(np.uint32).reshape(-1, LANES // 4, BLOCK)
    fours, by_row = rows.view(np.uint32), blocks.swapaxes(1, 2)
    by_row[:whole] = fours[: whole * BLOCK].reshape(whole, BLOCK, LANES // 4)
    by_row[whole, :rest] = fours[whole * BLOCK :]
    return blocks


class _FittingRows:
    """Plain NumPy when Python calls it, and some twenty vector instructions when a kernel does."""

    def __call__(self, rows: Array, row: int, blocks: Array, block: int) -> int:
        fits = (blocks[block].T.copy().view(np.uint8) <= ~rows[row]).all(axis=1)
        return fits @ (1 << np.arange(BLOCK))

    @functools.cached_property
    def _numba_type_(self) -> Any:
        import numba
        from numba.core.registry import cpu_target
        from numba.extending import intrinsic

        def typed(_context: Any, rows: Any, _row: Any, blocks: Any, _block: Any) -> Any:
            return numba.int64(rows, numba.int64, blocks, numba.int64), _generate

        instruction = intrinsic(typed)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(instruction)


def _generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    from llvmlite import ir

    as_bytes, as_fours = ir.VectorType(ir.IntType(8), LANES), ir.VectorType(ir.IntType(32), BLOCK)
    number = ir.IntType(64)

    def load(argument: int, index: Any) -> Any:
        array = context.make_array(signature.args[argument])(context, builder, values[argument])
        vectors = builder.bitcast(array.data, as_bytes.as_pointer())
        return builder.load(builder.gep(vectors, [index]), align=1)

    difference_or_zero = builder.module.declare_intrinsic(
        f"llvm.usub.sat.v{LANES}i8", fnty=ir.FunctionType(as_bytes, [as_bytes, as_bytes])
    )
    room = builder.bitcast(builder.not_(load(0, values[1])), as_fours)
    first, excess = builder.mul(values[3], number(LANES // 4)), as_bytes(None)
    for k in range(LANES // 4):
        spread = builder.bitcast(
            builder.shuffle_vector(room, room, as_fours([k] * BLOCK)), as_bytes
        )
        theirs = load(2, builder.add(first, number(k)))
        excess = builder.or_(excess, builder.call(difference_or_zero, [theirs, spread]))
    fits = builder.icmp_unsigned("==", builder.bitcast(excess, as_fours), as_fours(None))
    return builder.zext(builder.bitcast(fits, ir.IntType(BLOCK)), number)


_fitting_rows = _FittingRows()


@kernel
def fitting_rows(rows: Array, row: int, blocks: Array, block: int) -> int:
    """Return a bit for each row of a block that, added to `rows[row]`, nowhere passes 255.

    `rows` must be contiguous bytes, `LANES` wide, and `blocks` must come from `in_blocks`.
    """
    return _fitting_rows(rows, row, blocks, block)
