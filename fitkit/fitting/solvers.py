"""The two ways in which a problem is minimised."""

import warnings

import numpy as np
from scipy.optimize import leastsq

from fitkit.fitting.problem import Problem
from fitkit.records import Array


def descend(problem: Problem, start: Array) -> tuple[Array, float]:
    """The coordinates and χ² of the nearest minimum, straight from MINPACK.

    Searches and profiles make hundreds of these, and lmfit's bookkeeping costs ten times the descent.
    """
    with np.errstate(all="ignore"), warnings.catch_warnings():
        # A trial that stalls simply loses to its rivals.
        warnings.simplefilter("ignore", RuntimeWarning)
        if 0 < len(start) <= len(problem.sample):
            jacobian = problem.jacobian if problem.derivatives else None
            steps = 60 * (1 if jacobian else len(start) + 1)
            start, _ = leastsq(
                problem.residuals,
                start,
                Dfun=jacobian,
                col_deriv=True,
                epsfcn=1e-14,
                factor=1.0,
                maxfev=steps,
            )
        residuals = problem.residuals(start)
    return start, float(residuals @ residuals)


def converge(problem: Problem, start: Array) -> tuple[Array, float]:
    """The same to full precision, with lmfit, for a fit that is reported."""
    import lmfit

    start, chi2 = descend(problem, start)
    if not len(start) or not np.isfinite(chi2 + start.sum()):
        return start, chi2
    names = [f"p{position}" for position in range(len(start))]
    parameters = lmfit.Parameters()
    parameters.add_many(*zip(names, start.tolist(), strict=True))

    def coordinates(current: lmfit.Parameters) -> Array:
        return np.array([current[name].value for name in names])

    minimizer = lmfit.Minimizer(lambda current: problem.residuals(coordinates(current)), parameters)
    with np.errstate(all="ignore"), warnings.catch_warnings():
        # lmfit's own error bars, which these warnings concern, are not used.
        warnings.simplefilter("ignore")
        outcome = minimizer.least_squares(
            jac="3-point", x_scale="jac", ftol=1e-13, xtol=1e-12, gtol=None, max_nfev=100 * (len(start) + 1)
        )
        polished = coordinates(outcome.params)
        residuals = problem.residuals(polished)
    polished_chi2 = float(residuals @ residuals)
    return (polished, polished_chi2) if polished_chi2 <= chi2 else (start, chi2)
