"""hallset as a solver of CPMpy.

>>> import cpmpy as cp
>>> from hallset.cpmpy import CPM_hallset
>>> x = cp.intvar(1, 3, shape=3)
>>> CPM_hallset(cp.Model(cp.AllDifferent(x))).solveAll()
6

Importing this module also adds the name `"hallset"` to CPMpy's `SolverLookup`, behind its own solvers. So
`model.solve(solver="hallset")` works, and so do the tools that take a solver's name.
"""

from cpmpy import SolverLookup as _SolverLookup

from ._interface import CPM_hallset

__all__ = ["CPM_hallset"]

# CPMpy has a fixed list of solvers, and no way to register one.
_own_solvers = _SolverLookup.base_solvers
_SolverLookup.base_solvers = staticmethod(lambda: list({**dict(_own_solvers()), "hallset": CPM_hallset}.items()))
