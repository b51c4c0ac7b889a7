"""A binary system of stoichiometric solids and a Redlich–Kister melt."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray

from fitkit.base.units import R
from fitkit.thermo.heat_capacity import HeatCapacity
from fitkit.thermo.polymorph import point_Q
from fitkit.thermo.saturation import liquidus_temperature

Array = NDArray[np.float64]


def formula_of(m: int, n: int) -> str:
    """The name of the solid AmBn: `A`, `AB`, `A2B` …"""
    return "".join(
        letter + (str(count) if count > 1 else "") for letter, count in (("A", m), ("B", n)) if count
    )


def ideal_ln_activity(x: ArrayLike, m: int, n: int) -> Array:
    """ln(x_A^m x_B^n) in a melt with mole fraction x of B, less its value at the composition of AmBn."""
    x = np.asarray(x, dtype=float)
    # The floor keeps a solid's liquidus finite, and far below the others, where a component is absent.
    floor = 1e-300
    total = np.zeros_like(x)
    if m:
        total = total + m * np.log(np.maximum((1 - x) * (m + n) / m, floor))
    if n:
        total = total + n * np.log(np.maximum(x * (m + n) / n, floor))
    return total


def excess_basis(x: ArrayLike, m: int, n: int, terms: int) -> Array:
    """The excess chemical potential of AmBn per unit of each L_k, less its value at the solid's composition.

    With G_ex = x_A x_B Σ L_k (x_A − x_B)^k, the potential is (m + n) times the height of the tangent to
    G_ex at x over the solid's composition. The last axis of the result counts k.
    """
    x = np.asarray(x, dtype=float)[..., None]
    own, k = n / (m + n), np.arange(terms)
    product, difference = x * (1 - x), 1 - 2 * x
    slope = difference ** (k + 1) - 2 * k * product * difference ** np.maximum(k - 1, 0)
    tangent = product * difference**k + (own - x) * slope
    return (m + n) * (tangent - own * (1 - own) * (1 - 2 * own) ** k)


def melt_is_stable(x: Array, T: Array, L: Sequence[float]) -> NDArray[np.bool_]:
    """Whether the melt's Gibbs energy curves upward at (x, T); where it does not, the melt splits in two."""
    difference = Polynomial([1, -2])
    excess = Polynomial([0, 1, -1]) * Polynomial([*L, 0.0])(difference)
    return R * T + x * (1 - x) * excess.deriv(2)(x) > 0


@dataclass(frozen=True)
class Solid:
    """AmBn, which at `T_ref` has the enthalpy of fusion `dH` and saturates a melt of ln activity `ln_a_ref`.

    The activity is relative to the melt of the solid's own composition. For a solid that melts, `T_ref` is
    T_fus and `ln_a_ref` is 0; a low-temperature form is referred to its transition point.
    """

    name: str
    m: int
    n: int
    T_ref: float
    dH: float
    ln_a_ref: float = 0.0
    dCp: HeatCapacity | None = None
    k_st: float = 1.0

    @property
    def composition(self) -> float:
        return self.n / (self.m + self.n)

    def liquidus(self, x: ArrayLike, L: Sequence[float] = ()) -> Array:
        """The temperature at which this solid saturates the melt, stable or not; NaN where there is none."""
        excess = excess_basis(x, self.m, self.n, len(L)) @ np.asarray(L) if len(L) else 0.0
        return self.saturates(ideal_ln_activity(x, self.m, self.n), excess)

    def saturates(self, ideal_ln_a: Array, excess: Array | float) -> Array:
        """The same, from the melt's `ideal_ln_activity` and its excess potential in J/mol."""
        ln_a = self.k_st * ideal_ln_a - self.ln_a_ref
        return liquidus_temperature(ln_a, self.T_ref, self.dH, self.dCp, excess=excess, strict=False)

    def melting(self) -> tuple[float, float]:
        """The melting point and the enthalpy of fusion there; for a low-temperature form, hypothetical."""
        T_fus = float(self.saturates(np.zeros(1), 0.0)[0])
        return T_fus, self.dH + (float(self.dCp.enthalpy(self.T_ref, T_fus)) if self.dCp else 0.0)

    def low_temperature_form(self, T_tr: float, dH_tr: float, dCp: HeatCapacity | None) -> "Solid":
        """The form α that turns into this one at T_tr, referred to that point (Koštenská, eqns 7, 8, 14)."""
        ln_a_Q, dH = point_Q(self.T_ref, self.dH, T_tr, dH_tr, self.dCp)
        return Solid(f"{self.name}_alpha", self.m, self.n, T_tr, dH, ln_a_Q, dCp, self.k_st)


@dataclass(frozen=True)
class BinarySystem:
    """Solids in order of composition, and the melt's Redlich–Kister terms in J/mol."""

    solids: tuple[Solid, ...]
    L: tuple[float, ...] = ()

    def branches(self, x: ArrayLike) -> Array:
        """Each solid's liquidus, a row a solid, and 0 K where it has none."""
        return np.fmax(np.array([solid.liquidus(x, self.L) for solid in self.solids]), 0.0)

    def liquidus(self, x: ArrayLike) -> Array:
        return self.branches(x).max(axis=0)
