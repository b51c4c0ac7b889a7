"""The three kinds of term in a heat capacity. Each gives its value and its integrals from T_ref to T.

`integrals` gives H = ∫Cp dT and S = ∫Cp d ln T. `shreder` gives S − H/T, which is of second order in
T − T_ref: subtracting would cancel near T_ref, so each term has a form that does not.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from fitkit.base.errors import InputError

Array = NDArray[np.float64]
Coefficients = tuple[tuple[float, float], ...]  # exponent and coefficient


def ln_ratio(T: Array, T_ref: Array | float) -> Array:
    """ln(T/T_ref), to full relative precision where the two are close."""
    return np.log1p((T - T_ref) / T_ref)


@cache
def _gauss_rule(size: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return (nodes + 1) / 2, weights / 2


def _quadrature(u: Array, degree: float) -> tuple[Array, Array]:
    """Nodes in ln(s/T_ref) from 0 to u, and weights, enough to integrate a power of s to rounding error."""
    growth = (degree + 1) * np.abs(u).max(initial=0.0, where=np.isfinite(u))
    nodes, weights = _gauss_rule(4 * math.ceil((7 + degree / 2 + 3 * math.sqrt(growth)) / 4))
    return u[..., None] * nodes, weights


def _shreder_by_quadrature(heat_capacity: Callable[[Array], Array], u: Array, degree: float) -> Array:
    v, weights = _quadrature(u, degree)
    return -u * ((heat_capacity(v) * np.expm1(v - u[..., None])) @ weights)


@dataclass(frozen=True)
class Powers:
    """Σ c Tⁿ."""

    coefficients: Coefficients

    def __call__(self, T: Array) -> Array:
        return sum((c * T**n for n, c in self.coefficients), np.zeros_like(T))

    def scaled(self, factor: float) -> Powers:
        return Powers(tuple((n, c * factor) for n, c in self.coefficients))

    @cached_property
    def _antiderivatives(self) -> tuple[Array, Array, Array]:
        """The exponents k in H and S, the factor of T^k in each, and the factor of ln T in each."""
        c = dict(self.coefficients)
        rows = [(n + 1, c[n] / (n + 1), 0.0) for n in c if n != -1] + [(n, 0.0, c[n] / n) for n in c if n]
        table = np.array(rows)
        return table[:, 0], table[:, 1:], np.array([c.get(-1, 0.0), c.get(0, 0.0)])

    def integrals(self, T_ref: float, T: Array) -> tuple[Array, Array]:
        exponents, factors, logarithmic = self._antiderivatives
        u = ln_ratio(T, T_ref)[..., None]
        both = (np.expm1(u * exponents) * T_ref**exponents).dot(factors) + u * logarithmic
        return both[..., 0], both[..., 1]

    def shreder(self, T_ref: float, T: Array) -> Array:
        H, S = self.integrals(T_ref, T)
        u = ln_ratio(T, T_ref)
        close = np.abs(u) < 0.01
        if not close.any():
            return S - H / T
        degree = max(abs(n) for n, _ in self.coefficients)
        near = _shreder_by_quadrature(lambda v: self(T_ref * np.exp(v)), np.where(close, u, 0.0), degree)
        return np.where(close, near, S - H / T)


@dataclass(frozen=True)
class Depression:
    """Σ c (T_fus − T)ⁿ. Its closed form cancels, the worse the higher n; Gauss's rule in ln T does not."""

    coefficients: Coefficients
    T_fus: float | None = None

    @property
    def _anchor(self) -> float:
        if self.T_fus is None:
            raise InputError(
                "The heat capacity has a term in (Tf - T), but there is no melting point here. "
                "Write it in powers of T, or put the number in place of Tf."
            )
        return self.T_fus

    @property
    def _degree(self) -> float:
        return self.coefficients[-1][0]

    def _at_depression(self, depression: Array) -> Array:
        by_degree = dict(self.coefficients)
        total = np.zeros_like(depression)
        for n in range(int(self._degree), 0, -1):
            total = (total + by_degree.get(n, 0.0)) * depression
        return total

    def _at_ln_ratio(self, T_ref: float, v: Array) -> Array:
        return self._at_depression((self._anchor - T_ref) - T_ref * np.expm1(v))

    def __call__(self, T: Array) -> Array:
        return self._at_depression(self._anchor - T)

    def scaled(self, factor: float) -> Depression:
        return replace(self, coefficients=tuple((n, c * factor) for n, c in self.coefficients))

    def integrals(self, T_ref: float, T: Array) -> tuple[Array, Array]:
        u = ln_ratio(T, T_ref)
        v, weights = _quadrature(u, self._degree)
        values = self._at_ln_ratio(T_ref, v)
        return T_ref * u * (values * np.exp(v)).dot(weights), u * values.dot(weights)

    def shreder(self, T_ref: float, T: Array) -> Array:
        return _shreder_by_quadrature(lambda v: self._at_ln_ratio(T_ref, v), ln_ratio(T, T_ref), self._degree)

    def expanded(self) -> Coefficients:
        """The same in powers of T, with an exponent more than once."""
        return tuple(
            (float(k), c * math.comb(int(n), k) * (-1) ** k * self._anchor ** (n - k))
            for n, c in self.coefficients
            for k in range(int(n) + 1)
        )


def _segment(T1: Array, Cp1: Array, T2: Array, Cp2: Array) -> tuple[Array, Array]:
    """∫Cp ds and ∫Cp (1/T1 − 1/s) ds from T1 to T2, for Cp linear between the two."""
    r = (T2 - T1) / T1
    small = np.abs(r) < 0.01
    series = r * r * (1 / 3 - r * (1 / 4 - r * (1 / 5 - r * (1 / 6 - r * (1 / 7 - r * (1 / 8 - r / 9))))))
    rising = np.where(small, series, (np.log1p(r) - r) / np.where(small, 1.0, r) + r / 2)
    return (Cp1 + Cp2) / 2 * (T2 - T1), Cp1 * r * (r / 2 - rising) + (Cp2 - Cp1) * rising


@dataclass(frozen=True)
class Table:
    """Linear between its points, and level beyond them. `bounded` says that going beyond is an error."""

    T: tuple[float, ...]
    Cp: tuple[float, ...]
    bounded: bool = True

    @cached_property
    def _points(self) -> tuple[Array, Array]:
        return np.array(self.T), np.array(self.Cp)

    def __call__(self, T: Array) -> Array:
        return np.interp(T, *self._points)

    def scaled(self, factor: float) -> Table:
        return replace(self, Cp=tuple(Cp * factor for Cp in self.Cp))

    @cached_property
    def _last_sums(self) -> dict[float, tuple[Array, Array, Array]]:
        """A solver asks again and again for integrals from one temperature."""
        return {}

    def _sums_from(self, T_ref: float) -> tuple[Array, Array, Array]:
        """The points with T_ref among them, and `_moments` at each, summed outward to lose no digits."""
        if known := self._last_sums.get(T_ref):
            return known
        knots = self._points[0]
        centre = int(np.searchsorted(knots, T_ref))
        knots = np.concatenate([knots[:centre], [T_ref], knots[centre:]])
        Cp = self(knots)
        H, moment = _segment(knots[:-1], Cp[:-1], knots[1:], Cp[1:])
        steps = np.array([H, moment + H * (knots[:-1] - T_ref) / (knots[:-1] * T_ref)])
        sums = np.zeros((2, len(knots)))
        sums[:, centre + 1 :] = steps[:, centre:].cumsum(axis=1)
        sums[:, :centre] = -steps[:, :centre][:, ::-1].cumsum(axis=1)[:, ::-1]
        self._last_sums.clear()
        self._last_sums[T_ref] = knots, Cp, sums
        return knots, Cp, sums

    def _moments(self, T_ref: float, T: Array) -> tuple[Array, Array]:
        """∫Cp ds and ∫Cp (1/T_ref − 1/s) ds from T_ref to T."""
        knots, Cp, sums = self._sums_from(T_ref)
        last = np.where(T_ref > T, np.searchsorted(knots, T), np.searchsorted(knots, T, side="right") - 1)
        start = knots[last]
        H, moment = _segment(start, Cp[last], T, self(T))
        return sums[0, last] + H, sums[1, last] + moment + H * (start - T_ref) / (start * T_ref)

    def integrals(self, T_ref: float, T: Array) -> tuple[Array, Array]:
        H, moment = self._moments(T_ref, T)
        return H, H / T_ref - moment

    def shreder(self, T_ref: float, T: Array) -> Array:
        H, moment = self._moments(T_ref, T)
        return H * (T - T_ref) / (T * T_ref) - moment


Term = Powers | Depression | Table
