"""Least squares with honest uncertainties, for any curve. It knows no chemistry."""

from fitkit.fitting.engine import Fit, fit, trial
from fitkit.fitting.estimates import Estimate, combine, reciprocal_interval
from fitkit.fitting.problem import Curve, Parameter, Problem, Sample, Values

__all__ = [
    "Curve",
    "Estimate",
    "Fit",
    "Parameter",
    "Problem",
    "Sample",
    "Values",
    "combine",
    "fit",
    "reciprocal_interval",
    "trial",
]
