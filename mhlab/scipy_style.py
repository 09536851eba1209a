"""`minimize`, for programs written in SciPy's conventions."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .algorithms import AlgorithmLike
from .core.problem import Problem
from .running import prepare

EQUALITY_TOLERANCE = 1e-4  # a random search cannot land exactly on a surface


def minimize(
    fun: Callable[..., Any],
    bounds: Any,
    method: AlgorithmLike = "spo",
    *,
    args: tuple = (),
    x0: Any = None,
    constraints: Any = (),
    callback: Callable[[Any], Any] | None = None,
    options: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Any:
    """Minimise `fun(x, *args)` and return a `scipy.optimize.OptimizeResult`.

    bounds:       pairs, or a `Bounds`.
    constraints:  `LinearConstraint`, `NonlinearConstraint` or SciPy's dicts, in which "ineq"
                  means fun(x) >= 0. That is the opposite sign to `Problem`.
    callback:     gets an `OptimizeResult` each iteration; true or `StopIteration` ends the run.
    options:      the keywords of `run`, which may also be given directly. `maxfev` and `rng`
                  stand for `evaluations` and `seed`.
    """
    from scipy.optimize import Bounds, OptimizeResult

    if isinstance(bounds, Bounds):
        shaped = np.broadcast_arrays(bounds.lb, bounds.ub, 0 if x0 is None else x0)
        bounds = np.column_stack(shaped[:2]).tolist()
    args = args if isinstance(args, tuple) else (args,)
    listed = constraints if isinstance(constraints, list | tuple) else [constraints]
    checks = [at_most_zero(constraint) for constraint in listed if constraint is not None]
    problem = Problem(lambda x: fun(x, *args), bounds, checks)
    aliases = {"maxfev": "evaluations", "rng": "seed"}
    settings = {aliases.get(k, k): v for k, v in {**(options or {}), **settings}.items()}
    if x0 is not None:
        settings["start"] = [np.atleast_1d(x0)]

    method = method.lower() if isinstance(method, str) else method  # SciPy takes "SLSQP" too
    run, message = prepare(method, problem, **settings), "The budget of evaluations is spent."
    for iteration, _ in enumerate(run.iterations()):
        if callback and iteration:
            best = run.search.best()
            so_far = OptimizeResult(x=best.design, fun=best.objective, nit=iteration)
            if asks_to_stop(callback, so_far):
                message = "The callback stopped the run."
                break
    result = run.result()
    finished = result.evaluations == run.search.budget
    return OptimizeResult(
        x=result.design,
        fun=result.objective,
        success=result.feasible and finished,
        status=2 if not result.feasible else 0 if finished else 1,
        message=message if result.feasible else "No feasible design was found.",
        nfev=result.evaluations,
        nit=len(result.history) - 1,
        maxcv=float(run.search.best_constraints.max(initial=0.0)),
        seed=result.seed,
    )


def asks_to_stop(callback: Callable[[Any], Any], so_far: Any) -> bool:
    try:
        return bool(callback(so_far))
    except StopIteration:
        return True


def at_most_zero(constraint: Any) -> Callable[[np.ndarray], np.ndarray]:
    """A SciPy constraint, lb <= c(x) <= ub, as a function that is <= 0 where it holds."""
    from scipy.optimize import LinearConstraint, NonlinearConstraint

    extra: tuple = ()
    if isinstance(constraint, LinearConstraint):
        function, lb, ub = constraint.A.dot, constraint.lb, constraint.ub
    elif isinstance(constraint, NonlinearConstraint):
        function, lb, ub = constraint.fun, constraint.lb, constraint.ub
    elif isinstance(constraint, dict) and constraint.get("type") in ("ineq", "eq"):
        function, extra = constraint.get("fun"), constraint.get("args", ())
        lb, ub = 0.0, np.inf if constraint["type"] == "ineq" else 0.0
    else:
        raise TypeError(
            "A constraint of minimize is a LinearConstraint, a NonlinearConstraint or "
            f'{{"type": "ineq" or "eq", "fun": ...}}, not {constraint!r}.'
        )

    def g(x: np.ndarray) -> np.ndarray:
        value, low, high = np.broadcast_arrays(np.atleast_1d(function(x, *extra)), lb, ub)
        return np.maximum(low - value, value - high) - EQUALITY_TOLERANCE * (low == high)

    return g
