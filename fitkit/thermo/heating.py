"""Heating at constant pressure: the two mean heat capacities, and the final temperature."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fitkit.base.errors import FitError
from fitkit.thermo.heat_capacity import HeatCapacity
from fitkit.thermo.roots import Residual, first_zero
from fitkit.thermo.terms import Array, ln_ratio


def mean_heat_capacities(Cp: HeatCapacity, T1: float, T2: ArrayLike) -> tuple[Any, Any]:
    """⟨Cp⟩_H = ΔH/(T2 − T1) and ⟨Cp⟩_S = ΔS/ln(T2/T1), in J/(mol K). Both are Cp(T1) where T2 = T1.

    >>> for_enthalpy, for_entropy = mean_heat_capacities(HeatCapacity.polynomial({1: 0.1}), 300, 600)
    >>> print(f"{for_enthalpy:.2f} {for_entropy:.2f}")
    45.00 43.28
    """
    T2 = np.asarray(T2, dtype=float)
    with np.errstate(invalid="ignore"):
        for_enthalpy, for_entropy = Cp.enthalpy(T1, T2) / (T2 - T1), Cp.entropy(T1, T2) / ln_ratio(T2, T1)
    return np.where(T2 == T1, Cp(T1), for_enthalpy)[()], np.where(T2 == T1, Cp(T1), for_entropy)[()]


def temperature_after_enthalpy(Cp: HeatCapacity, T1: float, dH: ArrayLike) -> Any:
    """The T2 in K at which ∫[T1..T2] Cp dT = ΔH, in J/mol.

    >>> print(f"{temperature_after_enthalpy(HeatCapacity.polynomial({1: 0.1}), 300, 13500):.1f}")
    600.0
    """
    wanted, extended = np.ravel(dH), Cp.extended()

    def shortfall(T: Array) -> tuple[Array, Array]:
        return wanted - Cp.integrals(T1, T)[0], extended(T)

    return _final_temperature(shortfall, Cp, T1, "enthalpy").reshape(np.shape(dH))[()]


def temperature_after_entropy(Cp: HeatCapacity, T1: float, dS: ArrayLike) -> Any:
    """The T2 in K at which ∫[T1..T2] Cp/T dT = ΔS, in J/(mol K).

    >>> print(f"{temperature_after_entropy(HeatCapacity.polynomial({1: 0.1}), 300, 30):.1f}")
    600.0
    """
    wanted, extended = np.ravel(dS), Cp.extended()

    def shortfall(T: Array) -> tuple[Array, Array]:
        return wanted - Cp.integrals(T1, T)[1], extended(T) / T

    return _final_temperature(shortfall, Cp, T1, "entropy").reshape(np.shape(dS))[()]


def _final_temperature(shortfall: Residual, Cp: HeatCapacity, T1: float, what: str) -> Array:
    T2 = first_zero(shortfall, T1)
    Cp.check_range(T1, T2)
    if np.isnan(T2).any():
        raise FitError(
            f"No final temperature gives this change of {what} from {T1:g} K: on the way Cp stops being "
            "positive, or the temperature runs towards 0 K or infinity. Check its unit, the amount and Cp."
        )
    return T2
