"""The LeChatelier–Shreder equation: the activity at which a pure solid saturates a melt, and its inverse."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fitkit.base.errors import FitError
from fitkit.base.units import R
from fitkit.thermo.heat_capacity import HeatCapacity
from fitkit.thermo.roots import first_zero
from fitkit.thermo.terms import Array


def ln_activity(T: ArrayLike, T_fus: float, dH_fus: float, dCp: HeatCapacity | None = None) -> Any:
    """ln a = ΔH/R (1/T_fus − 1/T) + (1/R) ∫[T..T_fus] ΔCp(s) (1/T − 1/s) ds.

    Temperatures are in K, ΔH in J/mol at T_fus, and ΔCp is the liquid's less the solid's. This is eqn 14 of
    Horsák and Sláma. The example is β-CaF2 at its transition, from Koštenská, who prints 0.673.

    >>> print(f"{np.exp(ln_activity(1424, 1691, 7100 * 4.184)):.3f}")
    0.673
    """
    T = np.asarray(T, dtype=float)
    ln_a = dH_fus / R * (T - T_fus) / (T * T_fus)
    return ln_a + dCp.anchored(T_fus).shreder_integral(T, T_fus) / R if dCp else ln_a


def liquidus_temperature(
    ln_a: ArrayLike,
    T_fus: float,
    dH_fus: float,
    dCp: HeatCapacity | None = None,
    *,
    excess: ArrayLike = 0.0,
    strict: bool = True,
) -> Any:
    """The T in K at which ln_a + excess/(R T) equals `ln_activity(T, …)`, with `excess` in J/mol.

    Without ΔCp, T = (ΔH + excess)/(ΔH/T_fus − R ln a). With it, T is the first solution on the way from
    T_fus. Where there is none, `strict` raises FitError; otherwise the result is NaN with ΔCp, and
    whatever the formula gives without.

    >>> print(f"{liquidus_temperature(np.log(0.6729), 1691, 7100 * 4.184):.0f}")
    1424
    """
    ln_a, excess = np.asarray(ln_a, dtype=float), np.asarray(excess, dtype=float)
    if not dCp:
        with np.errstate(all="ignore"):
            entropy = np.divide(dH_fus, T_fus) - R * ln_a
            T = (dH_fus + excess) / entropy
        if strict:
            _require_solution((entropy > 0) & (T > 0), ln_a, T_fus, dH_fus, HeatCapacity())
        return T

    dCp = dCp.anchored(T_fus)
    T = _solve(ln_a, excess, T_fus, dH_fus, dCp)
    if strict:
        dCp.check_range(T_fus, T)
        _require_solution(np.isfinite(T), ln_a, T_fus, dH_fus, dCp)
    elif dCp.T_range:
        T = np.where(dCp.outside(T) | dCp.outside(T_fus), np.nan, T)
    return T[()]


def _solve(ln_a: Array, excess: Array, T_fus: float, dH_fus: float, dCp: HeatCapacity) -> Array:
    if not T_fus > 0:
        return np.full(np.broadcast(ln_a, excess).shape, np.nan)
    dS_fus = dH_fus / T_fus
    at_T_fus = excess + R * T_fus * ln_a
    entropy = (dS_fus - R * ln_a + 0.0 * excess).ravel()
    start = at_T_fus.ravel()

    def gibbs_energy_of_dissolving(T: Array) -> tuple[Array, Array]:
        H, S = dCp.integrals(T_fus, T)
        return start + (H - T * S) - (T - T_fus) * entropy, entropy + S

    return first_zero(gibbs_energy_of_dissolving, T_fus).reshape(at_T_fus.shape)


def _require_solution(solved: Any, ln_a: Array, T_fus: float, dH_fus: float, dCp: HeatCapacity) -> None:
    if not (T_fus > 0 and dH_fus > 0):
        raise FitError(
            f"A liquidus needs a positive melting point and enthalpy of fusion, not {T_fus:.6g} K "
            f"and {dH_fus:.6g} J/mol."
        )
    if np.all(solved):
        return
    wanted = float(np.broadcast_to(ln_a, np.shape(solved))[~solved][0])
    raise FitError(f"No temperature gives ln a = {wanted:.6g}: {_obstacle(wanted, T_fus, dH_fus, dCp)}")


def _obstacle(ln_a: float, T_fus: float, dH_fus: float, dCp: HeatCapacity) -> str:
    if not np.isfinite(ln_a):
        return "the activity must be a finite number above zero."
    T = T_fus * np.geomspace(1, 1e3 if ln_a > 0 else 1e-3, 7000)
    with np.errstate(all="ignore"):
        spent = np.flatnonzero(dH_fus + dCp.integrals(T_fus, T)[0] <= 0)
        end = T[spent[0] if len(spent) else -1]
        limit = ln_activity(end, T_fus, dH_fus, dCp.extended())
    if abs(limit) > abs(ln_a):
        return "the melt's excess term outweighs the enthalpy of fusion. Check both."
    if dCp.T_range and dCp.outside(end):
        return (
            f"the heat-capacity table covers {dCp.T_range[0]:g} to {dCp.T_range[1]:g} K, and the activity "
            "is not reached there. Check the activity and the table."
        )
    if len(spent):
        return (
            f"with this ΔCp the enthalpy of fusion falls to zero near {end:.4g} K, where ln a turns back at "
            f"{limit:.4g}. Check the sign and unit of ΔCp, and the range in which it holds."
        )
    return f"even at {end:.3g} K, ln a is only {limit:.4g}. Check the activity and the enthalpy of fusion."
