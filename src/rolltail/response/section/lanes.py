"""A value for compiled code that holds one single-precision number for each of several ships.

Its arithmetic becomes the processor's vector instructions, whatever their width. No lane can
affect another, so a ship's result does not depend on its company.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

# Compiled code is cached by kernel.py alone, so a change here needs one there too.
WIDTH = 32
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)

Lanes = Any


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _spread(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """A plain number goes into every lane."""
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _lanewise(instructions: Callable[..., Any], result: Any, *kinds: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        pairs = zip(values, kinds, strict=True)
        return instructions(builder, *(_spread(context, builder, *pair) for pair in pairs))

    return result(*kinds), generate


def _row(context: Any, builder: Any, kind: Any, array: Any, row: Any) -> Any:
    start = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(start, _VECTOR.as_pointer()), [row])


def _load(_typing: Any, array: Any, row: Any) -> Any:
    """A row of a contiguous array whose last axis is the lanes, counting through the others."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.load(_row(context, builder, array, *values), align=4)

    return _LANES(array, types.intp), generate


def _store(_typing: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> None:
        address = _row(context, builder, array, *values[:2])
        builder.store(_spread(context, builder, values[2], value), address, align=4)

    return types.void(array, types.intp, value), generate


def _every(_typing: Any, number: Any) -> Any:
    return _lanewise(lambda _builder, value: value, _LANES, number)


def _if_less(_typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def choose(builder: Any, a: Any, b: Any, *choices: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), *choices)

    return _lanewise(choose, _LANES, left, right, then, otherwise)


def _any_less(_typing: Any, left: Any, right: Any) -> Any:
    def test(builder: Any, a: Any, b: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(WIDTH))
        return cgutils.is_not_null(builder, bits)

    return _lanewise(test, types.boolean, left, right)


load: Any = intrinsic(_load)
store: Any = intrinsic(_store)
every: Any = intrinsic(_every)
if_less: Any = intrinsic(_if_less)
any_less: Any = intrinsic(_any_less)


def _define(instruction: str, *operators: Any) -> None:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        return getattr(builder, instruction)(a, b, flags=["contract"])

    apply: Any = intrinsic(lambda _typing, left, right: _lanewise(emit, _LANES, left, right))

    def implement(left, right):  # type: ignore[no-untyped-def]  # numba compares annotations
        return (lambda left, right: apply(left, right)) if _LANES in (left, right) else None

    for each in operators:
        overload(each)(implement)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv)
