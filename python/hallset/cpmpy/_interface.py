"""CPMpy's solver interface."""

from __future__ import annotations

import time
from collections.abc import Iterable
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist, is_any_list, is_int
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.negation import push_down_negation
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

import hallset

from ._translate import GLOBALS, Translator

_EXIT_STATUSES = {
    "satisfiable": ExitStatus.FEASIBLE,
    "optimal": ExitStatus.OPTIMAL,
    "unsatisfiable": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}
_ENGINE_OPTIONS = ("mode", "encoding", "seed")


class CPM_hallset(SolverInterface):
    """CPMpy's interface to hallset.

    A solve under assumptions runs on one `hallset.Solver`, which keeps what it has learnt. Any other gets the whole
    portfolio. Further keyword arguments of a solve are `hallset.Options`. The name of a `DirectConstraint` is that of a
    function of `hallset`.
    """

    supported_global_constraints = GLOBALS
    supported_reified_global_constraints = GLOBALS

    @staticmethod
    def supported() -> bool:
        """True, since this module is a part of hallset."""
        return True

    @classmethod
    def version(cls) -> str:
        """The version of hallset."""
        return hallset.__version__

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise ValueError(f"hallset has no subsolver `{subsolver}`; pass `mode` or `sat` to `solve`")
        self._model = hallset.Model()
        self._translator = Translator(self._model, self.solver_var)
        self._objective: Any = None
        self._incremental: tuple[dict[str, Any], hallset.Solver] | None = None
        self._core: list[Any] | None = None
        super().__init__(name="hallset", cpm_model=cpm_model)

    @property
    def native_model(self) -> hallset.Model:
        """The model that the constraints are posted to."""
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        """The variable of the native model, which is made at its first use. A constant stays as it is."""
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if isinstance(cpm_var, _NumVarImpl):
            if (var := self._varmap.get(cpm_var.name)) is None:
                var = self._model.bool_var() if cpm_var.is_bool() else self._model.int_var(cpm_var.lb, cpm_var.ub)
                self._varmap[cpm_var.name] = var
            return var
        if is_int(cpm_var):
            return self._translator.translate(cpm_var)
        raise NotImplementedError(f"{cpm_var} is no variable")

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Makes the partial functions total, and decomposes the global constraints that hallset lacks."""
        constraints = push_down_negation(
            no_partial_functions(toplevel_list(cpm_expr), safen_toplevel=frozenset({"nd_element"}))
        )
        return list(decompose_in_tree(constraints, supported=GLOBALS, supported_reified=GLOBALS, csemap=self._csemap))

    def add(self, cpm_expr: Any) -> CPM_hallset:
        """Posts a constraint, or a nested list of them."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post(cpm_expr)
        return self

    __add__ = add

    def _post(self, constraints: Any) -> None:
        self._model.post(
            it.callSolver(self, hallset) if isinstance(it, DirectConstraint) else self._translator.translate(it)
            for it in self.transform(constraints)
        )

    def objective(self, expr: Any, minimize: bool = True) -> None:
        """Replaces the objective."""
        if isinstance(expr, FloatSum):
            raise NotSupportedError("hallset has only integers, so it takes no FloatSum")
        get_variables(expr, collect=self.user_vars)
        if not is_int(expr):
            expr, guards = safen_objective(expr)
            expr, definitions = decompose_objective(
                expr, supported=GLOBALS, supported_reified=GLOBALS, csemap=self._csemap
            )
            self._post(guards + definitions)
        self._objective = self._translator.translate(expr)
        (self._model.minimize if minimize else self._model.maximize)(self._objective)

    def has_objective(self) -> bool:
        """Whether an objective has been set."""
        return self._objective is not None

    def solution_hint(self, cpm_vars: Iterable[Any], vals: Iterable[Any]) -> None:
        """Suggests values that the search tries first. This replaces any earlier hint."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise ValueError(f"a hint has {len(variables)} variables and {len(values)} values")
        self._model._clear_hints()
        for var, value in zip(variables, values, strict=True):
            is_negated = isinstance(var, NegBoolView)
            self._model.hint(self.solver_var(var._bv if is_negated else var), not value if is_negated else value)

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **kwargs: Any,
    ) -> bool:
        """Says whether a solution was found, and gives the variables their values.

        `display` is shown each improving solution: it is an expression, a list of them, or a function to call.
        """
        start = time.monotonic()
        self._start(time_limit, display)

        def show(solution: hallset.Solution) -> None:
            self._take(solution)
            self.print_display(display)

        callback = None if display is None else show
        if assumptions is None:
            outcome = self._model.solve(time_limit=time_limit, callback=callback, **kwargs)
        else:
            outcome = self._solve_assuming(
                list(assumptions), {"time_limit": time_limit, "callback": callback, **kwargs}
            )
        self._take(outcome.solution)
        self._report(_EXIT_STATUSES[outcome.status], time.monotonic() - start)
        return bool(outcome)

    def _solve_assuming(self, assumptions: list[Any], options: dict[str, Any]) -> hallset.Outcome:
        for assumption in assumptions:
            if not (isinstance(assumption, _NumVarImpl) and assumption.is_bool()):
                raise TypeError(f"an assumption is a Boolean variable or its negation, not {assumption}")
        # The incremental solver has one thread, which is within any limit on them.
        options.pop("threads", None)
        lasting = {name: options.pop(name) for name in _ENGINE_OPTIONS if name in options}
        if self._incremental is None or self._incremental[0] != lasting:
            self._incremental = lasting, hallset.Solver(self._model, **lasting)
        get_variables(assumptions, collect=self.user_vars)
        originals = {self.solver_var(assumption): assumption for assumption in assumptions}
        outcome = self._incremental[1].solve(originals, **options)
        if outcome.status == "unsatisfiable":
            self._core = [originals[literal] for literal in outcome.failed_assumptions]
        return outcome

    def get_core(self) -> list[Any]:
        """After a solve under assumptions has found no solution: some of them that cannot all hold."""
        if self._core is None:
            raise NotSupportedError("a core needs a solve with `assumptions` that has proven there to be no solution")
        return list(self._core)

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        **kwargs: Any,
    ) -> int:
        """Finds every solution, or with an objective every optimal one, and returns their number.

        It adds no constraint, so the solver can be used again afterwards.
        """
        start, options = time.monotonic(), {"time_limit": time_limit, "limit": solution_limit, **kwargs}
        self._start(time_limit, display)
        if self.has_objective():
            if not self.solve(time_limit, **kwargs) or self.cpm_status.exitstatus != ExitStatus.OPTIMAL:
                self._take(None)
                is_refuted = self.cpm_status.exitstatus == ExitStatus.UNSATISFIABLE
                self._report(ExitStatus.UNSATISFIABLE if is_refuted else ExitStatus.UNKNOWN, time.monotonic() - start)
                return 0
            options["objective_bound"] = self.objective_value_
            options["time_limit"] = time_limit and max(time_limit - (time.monotonic() - start), 0)
        outcome = self._list_solutions(display, options)
        status = ExitStatus.OPTIMAL if outcome and outcome.is_complete else _EXIT_STATUSES[outcome.status]
        self._report(status, time.monotonic() - start)
        return outcome.solution_count

    def _list_solutions(self, display: Any, options: dict[str, Any]) -> hallset.Outcome:
        """Solutions are told apart by the user's variables, and not by those of CPMpy's decompositions."""
        over = self.solver_vars(self.user_vars)
        if display is None:
            outcome = self._model.count(over=over, **options)
            self._take(outcome.solution)
            return outcome
        self._take(None)
        solutions = self._model.enumerate(over=over, **options)
        for solution in solutions:
            self._take(solution)
            self.print_display(display)
        assert solutions.outcome is not None
        return solutions.outcome

    def _start(self, time_limit: float | None, display: Any) -> None:
        if time_limit is not None and time_limit <= 0:
            raise ValueError("the time limit must be positive")
        if is_any_list(display) or hasattr(display, "args"):
            get_variables(display, collect=self.user_vars)
        # A variable that no posted constraint has needs a value too. A set has no fixed order, and a run should repeat.
        self.solver_vars(sorted((var for var in self.user_vars if var.name not in self._varmap), key=str))
        self._core = None

    def _take(self, solution: hallset.Solution | None) -> None:
        self.objective_value_ = None if solution is None else solution.objective
        variables = list(self.user_vars)
        values = [None] * len(variables) if solution is None else solution[self.solver_vars(variables)]
        for var, value in zip(variables, values, strict=True):
            var._value = value

    def _report(self, exit_status: Any, seconds: float) -> None:
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus, self.cpm_status.solve_time = exit_status, seconds
