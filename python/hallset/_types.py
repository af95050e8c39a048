"""The types of arguments. They are for type checkers, and no part of the interface."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, SupportsIndex, TypeAlias, Union

from ._native import BoolExpr, IntExpr

Int: TypeAlias = IntExpr | SupportsIndex
Bool: TypeAlias = BoolExpr | bool
# Lists, generators or arrays of any shape, which are read row by row.
Ints: TypeAlias = Iterable[Union[Int, "Ints"]]
Bools: TypeAlias = Iterable[Union[Bool, "Bools"]]
Numbers: TypeAlias = Iterable[SupportsIndex]
Matrix: TypeAlias = Iterable[Iterable[Int]]
Counts: TypeAlias = Mapping[Any, Int] | Iterable[tuple[Any, Int]]
Path: TypeAlias = str | PathLike[str]
Record: TypeAlias = dict[str, Any]
