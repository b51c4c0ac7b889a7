"""The standard Gibbs energy of a reaction by the method of Temkin and Schwarzman."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fitkit.base.units import R
from fitkit.thermo.heat_capacity import HeatCapacity

STANDARD_TEMPERATURE = 298.15


def temkin_schwarzman(n: float, T: ArrayLike) -> Any:
    """Mₙ = ∫[T₀..T] dT/T² ∫[T₀..T] Tⁿ dT, in Kⁿ, with T₀ = 298.15 K. The method's table has at 1000 K:

    >>> print(f"{temkin_schwarzman(0, 1000):.4f} {temkin_schwarzman(1, 1000):.1f}")
    0.5083 246.3
    """
    return HeatCapacity.polynomial({n: 1}).shreder_integral(T, STANDARD_TEMPERATURE)


def reaction_gibbs_energy(T: ArrayLike, dH_298: float, dS_298: float, dCp: HeatCapacity | None = None) -> Any:
    """ΔG = ΔH₂₉₈ − T ΔS₂₉₈ − T Σ cₙ Mₙ in J/mol, for ΔCp = Σ cₙ Tⁿ; the same integral for any other ΔCp.

    >>> print(f"{reaction_gibbs_energy(1000, -50000, -20, HeatCapacity.constant(10)):.0f}")
    -35083
    """
    T = np.asarray(T, dtype=float)
    return dH_298 - T * (dS_298 + (dCp.shreder_integral(T, STANDARD_TEMPERATURE) if dCp else 0.0))


def lg_equilibrium_constant(T: ArrayLike, dG: ArrayLike) -> Any:
    """lg K = −ΔG/(R T ln 10), with ΔG in J/mol.

    >>> print(f"{lg_equilibrium_constant(1000, -19145):.3f}")
    1.000
    """
    return -np.asarray(dG, dtype=float) / (R * np.asarray(T, dtype=float) * np.log(10))
