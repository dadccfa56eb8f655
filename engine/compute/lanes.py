"""`LANES` floats that a kernel computes with as one number, in the processor's vector registers.

A loop over so few floats spends most of its time on setting out, and keeps its sums in memory. LLVM maps this type to
whatever instructions the machine has. It knows + − × ÷ and the functions here, inside a kernel only.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, config, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
Function = Callable[..., Any]


class _Lanes(types.Type):
    pass


_TYPE = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _or_plain(plain: Function) -> Callable[[Any], Function]:
    """NumPy does the same where NUMBA_DISABLE_JIT is set."""
    settings: Any = config
    return lambda compiled: plain if settings.DISABLE_JIT else compiled


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, indices = signature.args[0], cgutils.unpack_tuple(builder, arguments[1])
    array = context.make_array(kind)(context, builder, arguments[0])
    first = cgutils.get_item_pointer(context, builder, kind, array, [*indices, cgutils.intp_t(0)])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _call(builder: Any, name: str, *arguments: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(arguments))
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64"), arguments)


@_or_plain(lambda array, index: array[index].copy())
@intrinsic
def load(_typing: Any, array: Any, index: Any) -> Any:
    """`array[index]`, for a tuple of all indices but the last. That axis is contiguous, and `LANES` long."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _TYPE(array, index), emit


@_or_plain(operator.setitem)
@intrinsic
def store(_typing: Any, array: Any, index: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, index, _TYPE), emit


@_or_plain(np.float64)
@intrinsic
def everywhere(_typing: Any, number: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], cgutils.int32_t(0))
        return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)(None))

    return _TYPE(types.float64), emit


@_or_plain(lambda squares, signs: np.copysign(np.sqrt(squares), signs))
@intrinsic
def signed_root(_typing: Any, squares: Any, signs: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _call(builder, "copysign", _call(builder, "sqrt", arguments[0]), arguments[1])

    return _TYPE(_TYPE, _TYPE), emit


@_or_plain(lambda lanes, least: (lanes > least) / np.maximum(lanes, least))
@intrinsic
def inverse_above(_typing: Any, lanes: Any, least: Any) -> Any:
    """1 over each lane that is above `least`, and 0 in the others."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        inverse = builder.fdiv(_VECTOR([1.0] * LANES), arguments[0])
        return builder.select(builder.fcmp_ordered(">", *arguments), inverse, _VECTOR(None))

    return _TYPE(_TYPE, _TYPE), emit


def _define(name: str, instruction: str) -> None:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments, flags=["contract"])

    for function in (getattr(operator, name), getattr(operator, f"i{name}")):
        type_callable(function)(lambda _typing: lambda left, right: _TYPE if left == right == _TYPE else None)
        lower_builtin(function, _TYPE, _TYPE)(emit)


_define("add", "fadd")
_define("sub", "fsub")
_define("mul", "fmul")
_define("truediv", "fdiv")
