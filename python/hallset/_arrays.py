"""Variables in a shape, and operations on each entry of a NumPy array."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, SupportsIndex, TypeVar, overload

from ._errors import InvalidModelError

_Entry = TypeVar("_Entry")


class VarArray(list[_Entry]):
    """A list of variables, or of further such lists. `x[i][j]`, `x[i, j]` and the column `x[:, j]` all work."""

    __slots__ = ()

    @overload
    def __getitem__(self, index: SupportsIndex, /) -> _Entry: ...
    @overload
    def __getitem__(self, index: slice, /) -> VarArray[_Entry]: ...
    @overload
    def __getitem__(self, index: tuple[SupportsIndex | slice, ...], /) -> Any: ...
    def __getitem__(self, index: Any, /) -> Any:
        if type(index) is int:
            return list.__getitem__(self, index)
        if isinstance(index, tuple):
            return _select(self, index)
        if isinstance(index, slice):
            return VarArray(list.__getitem__(self, index))
        if hasattr(index, "is_in"):
            raise TypeError("to index by a variable, write `hallset.element(array, index)`")
        return list.__getitem__(self, index)

    # A plain list would answer with a truth value, which could be posted unnoticed.
    def _refuse_comparison(self, other: object, /) -> NoReturn:
        raise TypeError("compare an array of variables entry by entry, as in `model.post(v <= 3 for v in x)`")

    __eq__ = __ne__ = __le__ = __lt__ = __ge__ = __gt__ = _refuse_comparison


def _select(array: Any, indices: tuple[Any, ...]) -> Any:
    if not indices:
        return array
    if not isinstance(array, list):
        raise IndexError("there are more indices than dimensions")
    first, rest = indices[0], indices[1:]
    if isinstance(first, slice):
        return VarArray(_select(entry, rest) for entry in array[first])
    return _select(array[first], rest)


def shaped(shape: SupportsIndex | Iterable[SupportsIndex], make: Callable[[int], list[Any]]) -> VarArray[Any]:
    """Arranges the entries that `make` gives, row by row."""
    sizes = [operator.index(size) for size in (shape if isinstance(shape, Iterable) else [shape])]
    if not sizes or min(sizes) < 0:
        raise InvalidModelError(f"a shape is a count or a tuple of counts, not {shape!r}")
    entries = make(math.prod(sizes))
    for depth in range(len(sizes) - 1, 0, -1):
        width = sizes[depth]
        entries = [VarArray(entries[row * width : (row + 1) * width]) for row in range(math.prod(sizes[:depth]))]
    return VarArray(entries)


def broadcast(operation: Callable[[Any], Any], array: Any) -> Any:
    """An array of the same shape with the operation applied to each entry. The operators call this."""
    import numpy

    def checked(entry: Any) -> Any:
        if (result := operation(entry)) is NotImplemented:
            raise TypeError(f"expected an integer or an expression, not {type(entry).__name__}")
        return result

    return numpy.frompyfunc(checked, 1, 1)(array)
