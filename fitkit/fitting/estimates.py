"""Values that remember what they depend on, so that errors propagate with their full covariance."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from fitkit.records import Array

Interval = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value with its first-order response to each independent source of error.

    `by_point` is its derivative with respect to every measured T. `by_known` is its shift for one standard
    uncertainty of each known value. It is not `determined` where the data leave it free altogether.
    """

    value: float
    by_point: Array
    by_known: Mapping[str, float] = field(default_factory=dict)
    determined: bool = True


def combine(function: Callable[..., float], *inputs: Estimate) -> Estimate:
    """The estimate of `function` of the inputs, which may come from different fits to the same points."""
    values = np.array([estimate.value for estimate in inputs])
    by_point = np.zeros_like(inputs[0].by_point)
    by_known: dict[str, float] = {}
    with np.errstate(all="ignore"):
        for estimate, step in zip(inputs, np.diag(1e-6 * np.where(values, np.abs(values), 1.0)), strict=True):
            slope = (function(*(values + step)) - function(*(values - step))) / (2 * step.sum())
            by_point = by_point + slope * estimate.by_point
            for name, shift in estimate.by_known.items():
                by_known[name] = by_known.get(name, 0.0) + slope * shift
        value = float(function(*values))
    return Estimate(value, by_point, by_known, all(estimate.determined for estimate in inputs))


def reciprocal_interval(numerator: float, low: float | None, high: float | None) -> Interval:
    """The positive values of numerator/c for c between `low` and `high`; unbounded where c reaches zero."""
    return (
        numerator / high if high is not None and high > 0 else None,
        numerator / low if low is not None and low > 0 else None,
    )
