"""A constraint solver that compiles global constraints into clauses, eagerly or lazily.

>>> import hallset
>>> model = hallset.Model()
>>> x = model.int_vars(3, 1, 9)
>>> model.post(hallset.all_different(x))
>>> model.post(sum(x) == 20)
>>> model.maximize(x[0] - x[1])
>>> result = model.solve(time_limit=10)
>>> result.status, result.objective, result[x]
('optimal', 6, [9, 3, 8])

Every solution passes an independent checker before it is returned.
"""

from ._arrays import VarArray
from ._errors import Error, InputError, InvalidModelError, InvalidOptionsError, TooLargeError
from ._functions import all as all
from ._functions import (
    all_different,
    all_different_except,
    all_different_matrix,
    among,
    at_least_n_value,
    at_most_n_value,
    bin_packing,
    boolean_matrix,
    cardinality_matrix,
    circuit,
    count,
    cumulative,
    diffn,
    disjunctive,
    element,
    forbidden_table,
    global_cardinality,
    global_cardinality_closed,
    inverse,
    knapsack,
    lex_at_most,
    lex_less,
    n_value,
    regular,
    subcircuit,
    table,
    value_precedence,
)
from ._functions import any as any
from ._functions import max as max
from ._functions import min as min
from ._functions import sum as sum
from ._model import Model, Solver
from ._native import VERSION as _VERSION
from ._native import BoolExpr, BoolVar, IntExpr, IntVar
from ._options import Options, StopHandle
from ._results import Enumeration, Explanation, Formula, Outcome, Solution
from ._solving import Problem, load
from ._structured import (
    SetVar,
    TupleVar,
    all_different_sets,
    all_different_tuples,
    global_cardinality_sets,
    global_cardinality_tuples,
)
from ._studies import compare, encodings, sweep

__version__ = _VERSION

# `all`, `any`, `max`, `min` and `sum` are public too, but `import *` must not hide Python's own.
__all__ = [
    "BoolExpr",
    "BoolVar",
    "Enumeration",
    "Error",
    "Explanation",
    "Formula",
    "InputError",
    "IntExpr",
    "IntVar",
    "InvalidModelError",
    "InvalidOptionsError",
    "Model",
    "Options",
    "Outcome",
    "Problem",
    "SetVar",
    "Solution",
    "Solver",
    "StopHandle",
    "TooLargeError",
    "TupleVar",
    "VarArray",
    "all_different",
    "all_different_except",
    "all_different_matrix",
    "all_different_sets",
    "all_different_tuples",
    "among",
    "at_least_n_value",
    "at_most_n_value",
    "bin_packing",
    "boolean_matrix",
    "cardinality_matrix",
    "circuit",
    "compare",
    "count",
    "cumulative",
    "diffn",
    "disjunctive",
    "element",
    "encodings",
    "forbidden_table",
    "global_cardinality",
    "global_cardinality_closed",
    "global_cardinality_sets",
    "global_cardinality_tuples",
    "inverse",
    "knapsack",
    "lex_at_most",
    "lex_less",
    "load",
    "n_value",
    "regular",
    "subcircuit",
    "sweep",
    "table",
    "value_precedence",
]
