"""The hypothetical melting of a low-temperature form α, from the data of the form β that does melt.

Equation numbers are those of I. Koštenská, "Thermodynamics of the enantiotropic phase transitions in
condensed systems. II. Binary systems". Each ΔCp is the liquid's less that solid's, and in both Tf is the
melting point of β. Units are K, J/mol and J/(mol K).
"""

import math
from typing import NamedTuple

import numpy as np

from fitkit.base.errors import FitError
from fitkit.base.units import R
from fitkit.thermo.heat_capacity import HeatCapacity
from fitkit.thermo.roots import first_zero
from fitkit.thermo.saturation import liquidus_temperature, ln_activity
from fitkit.thermo.terms import Array


class AlphaForm(NamedTuple):
    T_fus: float
    dH_fus: float  # at T_fus
    a_Q: float  # the activity where the liquidus of α meets that of β


def alpha_form(
    T_fus_beta: float,
    dH_fus_beta: float,
    T_tr: float,
    dH_tr: float,
    dCp_beta: HeatCapacity | None = None,
    dCp_alpha: HeatCapacity | None = None,
) -> AlphaForm:
    """Follow the liquidus of α up from Q until the activity is 1 (eqn 14).

    Without ΔCp this is ΔH_α = ΔH_β + ΔH_tr and T_fα = ΔH_α/(ΔH_β/T_fβ + ΔH_tr/T_tr), eqns 3 and 4. For CaF2:

    >>> alpha = alpha_form(1691, 7100 * 4.184, 1424, 1140 * 4.184)
    >>> print(f"{alpha.T_fus:.0f} K, {alpha.dH_fus / 4.184:.0f} cal/mol, {alpha.a_Q:.3f}")
    1648 K, 8240 cal/mol, 0.673
    """
    ln_a_Q, dH_at_Q = point_Q(T_fus_beta, dH_fus_beta, T_tr, dH_tr, dCp_beta)
    dCp = (dCp_alpha or HeatCapacity()).anchored(T_fus_beta)
    T_fus = float(liquidus_temperature(-ln_a_Q, T_tr, dH_at_Q, dCp.extended(), strict=False))
    _require_melting(T_fus, T_tr, dCp)
    return AlphaForm(T_fus, dH_at_Q + float(dCp.enthalpy(T_tr, T_fus)), math.exp(ln_a_Q))


def alpha_form_by_two_equations(
    T_fus_beta: float,
    dH_fus_beta: float,
    T_tr: float,
    dH_tr: float,
    dCp_beta: HeatCapacity | None = None,
    dCp_alpha: HeatCapacity | None = None,
) -> AlphaForm:
    """The paper's other route: the T_fα, with ΔH_α by eqn 10, whose liquidus passes through Q (eqn 6).

    >>> print(f"{alpha_form_by_two_equations(1691, 7100 * 4.184, 1424, 1140 * 4.184).T_fus:.0f} K")
    1648 K
    """
    ln_a_Q, dH_at_Q = point_Q(T_fus_beta, dH_fus_beta, T_tr, dH_tr, dCp_beta)
    dCp = (dCp_alpha or HeatCapacity()).anchored(T_fus_beta)
    extended = dCp.extended()

    def miss_at_Q(T_fus: Array) -> tuple[Array, Array]:
        dH_fus = dH_at_Q + extended.enthalpy(T_tr, T_fus)
        ln_a = (dH_fus * (1 / T_fus - 1 / T_tr) + extended.shreder_integral(T_tr, T_fus)) / R
        return ln_a - ln_a_Q, dH_fus / (R * T_fus**2)

    T_fus = float(first_zero(miss_at_Q, T_tr)[0])
    _require_melting(T_fus, T_tr, dCp)
    return AlphaForm(T_fus, dH_at_Q + float(dCp.enthalpy(T_tr, T_fus)), math.exp(ln_a_Q))


def point_Q(
    T_fus_beta: float, dH_fus_beta: float, T_tr: float, dH_tr: float, dCp_beta: HeatCapacity | None
) -> tuple[float, float]:
    """ln a at Q (eqn 5), and the enthalpy of fusion of α there (eqns 7 and 8)."""
    dH_at_Q = dH_fus_beta + dH_tr
    if dCp_beta:
        dH_at_Q -= float(dCp_beta.anchored(T_fus_beta).enthalpy(T_tr, T_fus_beta))
    return float(ln_activity(T_tr, T_fus_beta, dH_fus_beta, dCp_beta)), dH_at_Q


def _require_melting(T_fus: float, T_tr: float, dCp: HeatCapacity) -> None:
    dCp.check_range(T_tr, T_fus)
    if not (np.isfinite(T_fus) and T_fus > 0):
        raise FitError(
            "With these values α has no melting point: its enthalpy of fusion falls to zero before its "
            "activity reaches 1. Check the enthalpies, and the units of the heat capacities."
        )
