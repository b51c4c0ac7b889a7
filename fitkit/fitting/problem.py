"""What is to be fitted: points, a curve, and its free and fixed parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fitkit.records import Array, Known, Mask

Values = Mapping[str, float]
Curve = Callable[[Array, Values], Array]
Derivatives = Callable[[Array, Values], Mapping[str, Array]]

# Stands in for the residual where the curve does not exist, and turns the solver back.
_NO_CURVE = 1e6


@dataclass(frozen=True, eq=False)
class Sample:
    """The points of one fit. `index` places them among the `size` points of the whole data set."""

    x: Array
    T: Array
    rows: NDArray[np.int64]
    index: NDArray[np.intp]
    size: int
    u_T: Array | None = None
    u_x: Array | None = None
    sigma: Array | None = None  # the stated uncertainty in T, with that in x carried over

    @classmethod
    def of(
        cls,
        x: Array,
        T: Array,
        rows: NDArray[np.int64] | None = None,
        u_T: Array | None = None,
        u_x: Array | None = None,
    ) -> Sample:
        index = np.arange(len(x))
        return cls(x, T, index + 1 if rows is None else rows, index, len(x), u_T, u_x, u_T)

    def __len__(self) -> int:
        return len(self.x)

    def subset(self, chosen: Mask | NDArray[np.intp]) -> Sample:
        u_T, u_x, sigma = (None if u is None else u[chosen] for u in (self.u_T, self.u_x, self.sigma))
        rows, index = self.rows[chosen], self.index[chosen]
        return Sample(self.x[chosen], self.T[chosen], rows, index, self.size, u_T, u_x, sigma)

    @cached_property
    def weights(self) -> Array:
        return np.ones(len(self)) if self.sigma is None else 1 / self.sigma

    @cached_property
    def compositions(self) -> int:
        """How many distinct values x takes."""
        return len(np.unique(self.x.round(12)))


@dataclass(frozen=True)
class Parameter:
    """A free parameter.

    The solver sees a coordinate that is 1 at `start` and moves by 1 over `scale` (by default the size of
    `start`), since it can't move a value near zero. A `reciprocal` parameter is fitted as 1/value: the
    data then fix it almost linearly, and it can pass through infinity. `limits` end its profile interval.
    """

    start: float
    scale: float | None = None
    reciprocal: bool = False
    always_profile: bool = False
    limits: tuple[float | None, float | None] = (None, None)

    def value_at(self, coordinate: float) -> float:
        if self.reciprocal:
            return self.start / (coordinate or 1e-30)
        return self.start + (coordinate - 1) * (self.scale or abs(self.start))

    def rate_at(self, coordinate: float) -> float:
        """The derivative of `value_at`."""
        return -self.start / (coordinate or 1e-30) ** 2 if self.reciprocal else self.scale or abs(self.start)

    def coordinate_of(self, value: float) -> float:
        if self.reciprocal:
            return self.start / value
        return 1 + (value - self.start) / (self.scale or abs(self.start))


@dataclass(frozen=True, eq=False)
class Problem:
    sample: Sample
    curve: Curve
    free: Mapping[str, Parameter]
    fixed: Mapping[str, Known] = field(default_factory=dict)
    derivatives: Derivatives | None = None  # of the curve by each parameter; they only speed the descent

    @cached_property
    def _fixed_values(self) -> dict[str, float]:
        return {name: known.value for name, known in self.fixed.items()}

    def values_at(self, coordinates: Array) -> dict[str, float]:
        values = self._fixed_values.copy()
        for (name, parameter), coordinate in zip(self.free.items(), coordinates.tolist(), strict=True):
            values[name] = parameter.value_at(coordinate)
        return values

    def coordinates_of(self, values: Values) -> Array:
        return np.array([parameter.coordinate_of(values[name]) for name, parameter in self.free.items()])

    def residuals(self, coordinates: Array) -> Array:
        """Weighted residuals, T less the curve."""
        sample = self.sample
        misfit = sample.T - self.curve(sample.x, self.values_at(coordinates))
        return np.where(np.isfinite(misfit), misfit, _NO_CURVE) * sample.weights

    def jacobian(self, coordinates: Array) -> Array:
        """The derivatives of `residuals`, a row a parameter."""
        assert self.derivatives is not None
        by_name = self.derivatives(self.sample.x, self.values_at(coordinates))
        pairs = zip(self.free.items(), coordinates.tolist(), strict=True)
        rows = np.array([by_name[name] * -parameter.rate_at(at) for (name, parameter), at in pairs])
        return np.where(np.isfinite(rows), rows, 0.0) * self.sample.weights

    def holding(self, name: str, value: float) -> Problem:
        """The same problem with one more parameter fixed."""
        free = {other: parameter for other, parameter in self.free.items() if other != name}
        return replace(self, free=free, fixed={**self.fixed, name: Known(value)})

    def on(self, sample: Sample) -> Problem:
        return replace(self, sample=sample)
