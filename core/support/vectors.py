"""A test of 32 bytes at once, for kernels.

It is written in LLVM's own vector types, which LLVM turns into whatever the processor has.
"""

import functools
from typing import Any

from golaysets.core.support.arrays import Array
from golaysets.core.support.compiler import kernel

LANES = 32


class _SumsFit:
    """Plain NumPy when Python calls it, and a few vector instructions when a kernel does."""

    def __call__(self, first: Array, row: Any, second: Array, other_row: Any) -> bool:
        return bool((second[other_row] <= ~first[row]).all())

    @functools.cached_property
    def _numba_type_(self) -> Any:
        import numba
        from llvmlite import ir
        from numba.core.registry import cpu_target
        from numba.extending import intrinsic

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            def load(at: int) -> Any:
                array = context.make_array(signature.args[at])(context, builder, values[at])
                rows = builder.bitcast(array.data, ir.VectorType(ir.IntType(8), LANES).as_pointer())
                return builder.load(builder.gep(rows, [values[at + 1]]), align=1)

            too_large = builder.icmp_unsigned(">", load(2), builder.not_(load(0)))
            mask = ir.IntType(LANES)
            return builder.icmp_unsigned("==", builder.bitcast(too_large, mask), mask(0))

        def sums_fit(_context: Any, first: Any, _row: Any, second: Any, _other_row: Any) -> Any:
            return numba.boolean(first, numba.int64, second, numba.int64), generate

        instruction = intrinsic(sums_fit)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(instruction)


_sums_fit = _SumsFit()


@kernel
def sums_fit(first: Array, row: Any, second: Array, other_row: Any) -> bool:
    """Tell whether two rows add up to at most 255 in every place.

    Both arrays must be contiguous, of bytes, and `LANES` wide.
    """
    return _sums_fit(first, row, second, other_row)
