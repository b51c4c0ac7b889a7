"""A heat capacity in any of the forms that handbooks print, and its integrals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fitkit.base.errors import FitError, InputError
from fitkit.thermo.terms import Array, Coefficients, Depression, Powers, Table, Term

_RANGE_SLACK = 1e-9  # relative; a table in °C must still reach a temperature typed in K


@dataclass(frozen=True)
class HeatCapacity:
    """Cp(T) in J/(mol K), T in K: a sum of powers of T, powers of T_fus − T, and tables.

    The forms are eqns 8, 10 and 14 of Horsák and Sláma, "Integration of the LeChatelier–Shreder equation
    for different forms of temperature dependence of ΔCp". One with no terms is zero, and false.

    >>> dCp = HeatCapacity.constant(30) - HeatCapacity.polynomial({0: 20, 1: 0.01})
    >>> print(dCp)
    10 - 0.01*T
    >>> print(f"{dCp(400):.1f} J/(mol K), {dCp.enthalpy(300, 500):.1f} J/mol")
    6.0 J/(mol K), 1200.0 J/mol
    """

    terms: tuple[Term, ...] = ()

    __array_ufunc__ = None  # so that a numpy number times a heat capacity is a heat capacity

    @classmethod
    def constant(cls, c: float) -> HeatCapacity:
        return cls.polynomial({0: c})

    @classmethod
    def polynomial(cls, coefficients: Mapping[Any, float]) -> HeatCapacity:
        """Σ c Tⁿ from {n: c}, for any real n."""
        return _collected([Powers(_finite(coefficients))])

    @classmethod
    def in_depression(cls, coefficients: Mapping[Any, float]) -> HeatCapacity:
        """Σ c (T_fus − T)ⁿ from {n: c}, for n = 0, 1, 2 … T_fus is set by `anchored`."""
        pairs = _finite(coefficients)
        if any(n < 0 or n % 1 for n, _ in pairs):
            raise InputError("A power of (Tf - T) must be a whole number, 0 or more.")
        constant = Powers(tuple(pair for pair in pairs if not pair[0]))
        return _collected([constant, Depression(tuple(pair for pair in pairs if pair[0]))])

    @classmethod
    def table(cls, T: ArrayLike, Cp: ArrayLike) -> HeatCapacity:
        """Straight lines between points in any order and at any spacing. It is not extrapolated."""
        T, Cp = np.asarray(T, dtype=float), np.asarray(Cp, dtype=float)
        if T.ndim != 1 or T.shape != Cp.shape or len(T) < 2:
            raise InputError("A heat-capacity table needs at least two temperatures, each with one Cp.")
        if not (np.isfinite(T).all() and np.isfinite(Cp).all() and (T > 0).all()):
            raise InputError("A heat-capacity table needs finite numbers, and temperatures above 0 K.")
        order = np.argsort(T)
        T, Cp = T[order], Cp[order]
        if len(repeated := T[1:][np.diff(T) == 0]):
            raise InputError(f"The heat-capacity table has {repeated[0]:g} K twice. Keep one of the two.")
        return cls((Table(tuple(T.tolist()), tuple(Cp.tolist())),))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: HeatCapacity | float) -> HeatCapacity:
        other = other if isinstance(other, HeatCapacity) else HeatCapacity.constant(other)
        return _collected(self.terms + other.terms) if other else self

    __radd__ = __add__

    def __mul__(self, factor: float) -> HeatCapacity:
        return _collected(term.scaled(float(factor)) for term in self.terms)

    __rmul__ = __mul__

    def __neg__(self) -> HeatCapacity:
        return self * -1

    def __sub__(self, other: HeatCapacity | float) -> HeatCapacity:
        return self + -other

    def __rsub__(self, other: float) -> HeatCapacity:
        return -self + other

    def anchored(self, T_fus: float) -> HeatCapacity:
        """The same with T_fus set in those terms in T_fus − T that have none yet."""
        return self._changed(
            lambda term: isinstance(term, Depression) and term.T_fus is None, T_fus=float(T_fus)
        )

    def extended(self) -> HeatCapacity:
        """The same with its tables continued at their end values. The caller answers for the range."""
        return self._changed(lambda term: isinstance(term, Table) and term.bounded, bounded=False)

    def _changed(self, applies: Callable[[Term], bool], **fields: Any) -> HeatCapacity:
        if not any(map(applies, self.terms)):
            return self
        return HeatCapacity(tuple(replace(term, **fields) if applies(term) else term for term in self.terms))

    @property
    def is_constant(self) -> bool:
        return all(isinstance(term, Powers) and dict(term.coefficients).keys() == {0} for term in self.terms)

    @property
    def T_range(self) -> tuple[float, float] | None:
        """The temperatures that all its tables cover; None if it has none, or is extended."""
        tables = [term.T for term in self.terms if isinstance(term, Table) and term.bounded]
        return (max(T[0] for T in tables), min(T[-1] for T in tables)) if tables else None

    def outside(self, T: ArrayLike) -> Any:
        """True for each temperature that lies beyond `T_range`."""
        lo, hi = self.T_range or (-np.inf, np.inf)
        T = np.asarray(T, dtype=float)
        return (lo * (1 - _RANGE_SLACK) > T) | (hi * (1 + _RANGE_SLACK) < T)

    def check_range(self, *temperatures: ArrayLike) -> None:
        """Raise FitError if one of the temperatures lies beyond `T_range`."""
        if self.T_range is None:
            return
        lo, hi = self.T_range
        if lo > hi:
            raise FitError("The heat-capacity tables have no temperature in common. Extend one of them.")
        T = np.concatenate([np.ravel(each) for each in temperatures])
        if len(beyond := T[self.outside(T)]):
            worst = beyond[np.argmax(np.abs(beyond - (lo + hi) / 2))]
            raise FitError(
                f"The heat-capacity table covers {lo:g} to {hi:g} K, but {worst:.6g} K is needed, and a "
                "table is not extrapolated. Add a row that reaches it, or give a formula."
            )

    def __call__(self, T: ArrayLike) -> Any:
        T = np.asarray(T, dtype=float)
        self.check_range(T)
        return sum((term(T) for term in self.terms), 0.0 * T)

    def integrals(self, T_ref: float, T: Array) -> tuple[Array, Array]:
        """Enthalpy and entropy from T_ref to T in one pass, for solvers: the range is not checked."""
        H, S = self.terms[0].integrals(T_ref, T) if self.terms else (0.0 * T, 0.0 * T)
        for term in self.terms[1:]:
            more_H, more_S = term.integrals(T_ref, T)
            H, S = H + more_H, S + more_S
        return H, S

    def enthalpy(self, T1: ArrayLike, T2: ArrayLike) -> Any:
        """∫[T1..T2] Cp dT, in J/mol."""
        return self._from_each(T1, T2, lambda start, T: self.integrals(start, T)[0])

    def entropy(self, T1: ArrayLike, T2: ArrayLike) -> Any:
        """∫[T1..T2] Cp/T dT, in J/(mol K)."""
        return self._from_each(T1, T2, lambda start, T: self.integrals(start, T)[1])

    def shreder_integral(self, T: ArrayLike, T_ref: ArrayLike) -> Any:
        """∫[T..T_ref] Cp(s) (1/T − 1/s) ds, in J/(mol K): R times what ΔCp adds to ln a (eqn 14).

        It keeps its relative precision as T approaches T_ref from either side.

        >>> K = HeatCapacity.in_depression({7: 1}).anchored(1000).shreder_integral(990, 1000)
        >>> print(f"{K:.5f}")
        14.14234
        """
        return self._from_each(
            T_ref, T, lambda start, T: sum((term.shreder(start, T) for term in self.terms), 0.0 * T)
        )

    def _from_each(self, starts: ArrayLike, T: ArrayLike, integral: Callable[[float, Array], Array]) -> Any:
        starts, T = np.asarray(starts, dtype=float), np.asarray(T, dtype=float)
        self.check_range(starts, T)
        if starts.ndim == 0:
            return np.asarray(integral(starts.flat[0], T))[()]
        starts, T = np.broadcast_arrays(starts, T)
        result = np.full(T.shape, np.nan)
        for start in np.unique(starts):
            result[starts == start] = integral(start, T[starts == start])
        return result

    def power_terms(self) -> dict[float, float] | None:
        """{n: c} with everything expanded in powers of T, or None if there is a table."""
        pairs: Coefficients = ()
        for term in self.terms:
            if isinstance(term, Table):
                return None
            pairs += term.coefficients if isinstance(term, Powers) else term.expanded()
        return dict(_summed(pairs))

    def __str__(self) -> str:
        parts = []
        for term in self.terms:
            if isinstance(term, Table):
                parts.append(f"table of {len(term.T)} points from {term.T[0]:g} to {term.T[-1]:g} K")
                continue
            base = "T"
            if isinstance(term, Depression):
                base = "(Tf-T)" if term.T_fus is None else f"({term.T_fus:.10g}-T)"
            for n, c in sorted(term.coefficients, key=lambda pair: (pair[0] < 0, abs(pair[0]))):
                parts.append(f"{c:.10g}" + ("" if n == 0 else f"*{base}" if n == 1 else f"*{base}^{n:g}"))
        return " + ".join(parts).replace("+ -", "- ") or "0"


def _finite(coefficients: Mapping[Any, float]) -> Coefficients:
    pairs = tuple((float(n), float(c)) for n, c in coefficients.items())
    if not np.isfinite(pairs).all():
        raise InputError("The exponents and coefficients of a heat capacity must be finite numbers.")
    return pairs


def _summed(pairs: Coefficients) -> Coefficients:
    totals: dict[float, float] = {}
    for n, c in pairs:
        totals[n] = totals.get(n, 0.0) + c
    return tuple(sorted((n, c) for n, c in totals.items() if c))


def _collected(terms: Iterable[Term]) -> HeatCapacity:
    """Like terms added, and zeros dropped."""
    powers: Coefficients = ()
    by_anchor: dict[float | None, Coefficients] = {}
    tables = []
    for term in terms:
        if isinstance(term, Powers):
            powers += term.coefficients
        elif isinstance(term, Depression):
            by_anchor[term.T_fus] = by_anchor.get(term.T_fus, ()) + term.coefficients
        else:
            tables.append(term)
    formulas: list[Powers | Depression] = [Powers(_summed(powers))]
    formulas += [Depression(_summed(pairs), T_fus) for T_fus, pairs in by_anchor.items()]
    return HeatCapacity((*(term for term in formulas if term.coefficients), *tables))
