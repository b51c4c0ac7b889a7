"""What the seeded studies share: true curves written apart from fitkit's, and a way to run many fits."""

import os
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from scipy.optimize import brentq

from fitkit import models
from fitkit.base.options import FitOptions
from fitkit.records import Array, Known, Measurements, Result
from fitkit.thermo import HeatCapacity

R = 8.314462618
CAL = 4.184

# CaF2, from Naylor as quoted by Koštenská. Heat capacities are {power of T: coefficient}.
CAF2 = {"T_fus_beta": 1691.0, "dH_fus_beta": 7100 * CAL, "T_tr": 1424.0, "dH_tr": 1140 * CAL}
CAF2_CP = {
    "Cp_liquid": {0: 23.88 * CAL},
    "Cp_beta": {0: 25.81 * CAL, 1: 2.5e-3 * CAL},
    "Cp_alpha": {0: 14.30 * CAL, 1: 7.28e-3 * CAL, -2: 4.69e5 * CAL},
}


def component_curve(
    x: Array, T_fus: float, dH: float, k_st: float = 1, L0: float = 0, L1: float = 0
) -> Array:
    """The liquidus of the component whose mole fraction is x."""
    excess = (1 - x) ** 2 * (L0 + L1 * (1 - 4 * x))
    return (dH + excess) / (dH / T_fus - R * k_st * np.log(x))


def compound_curve(x_Z: Array, T_fus: float, dH: float, b0: float) -> Array:
    """Eqns 5 to 7 of Galová, Malinovský and Vrbenská as printed, for b0 < 1."""
    half = (x_Z - 1) / (2 * x_Z)
    b = half + np.sqrt(half**2 + b0**2 / x_Z)
    return 1 / (1 / T_fus - R / dH * np.log(x_Z * (1 - b) / (1 + x_Z * b) * (1 + b0) / (1 - b0)))


def caf2_curve(x: Array, with_heat_capacities: bool = False) -> Array:
    """The liquidus of CaF2 in an ideal melt, from the Gibbs energies of its three phases."""

    def heating(phase: str, start: float, T: float) -> tuple[float, float]:
        terms = CAF2_CP[phase].items() if with_heat_capacities else ()
        H = sum(c * (T ** (n + 1) - start ** (n + 1)) / (n + 1) for n, c in terms)
        return H, sum(c * ((T**n - start**n) / n if n else np.log(T / start)) for n, c in terms)

    T_fus, dH_fus, T_tr, dH_tr = CAF2.values()

    def ln_a(T: float) -> float:
        liquid = np.add((dH_fus, dH_fus / T_fus), heating("Cp_liquid", T_fus, T))
        solid = np.array(heating("Cp_beta", T_fus, max(T, T_tr)))
        if T_tr > T:
            solid = solid - (dH_tr, dH_tr / T_tr) + heating("Cp_alpha", T_tr, T)
        H, S = solid - liquid
        return (H - T * S) / (R * T)

    return np.array(
        [brentq(lambda T, each=each: ln_a(T) - np.log(each), 800, 1800, xtol=1e-12) for each in x]
    )


def caf2_heat_capacities() -> dict[str, Known]:
    return {name: Known(0.0, heat_capacity=HeatCapacity.polynomial(terms)) for name, terms in CAF2_CP.items()}


def fit_points(
    x: Array,
    T: Array,
    known: Mapping[str, float | Known] | None = None,
    u_T: float | Array | None = None,
    u_x: float | None = None,
    **options: Any,
) -> Result:
    """Fit points as the command does once it has read them. The first point is in row 2."""
    knowns = {name: v if isinstance(v, Known) else Known(v) for name, v in (known or {}).items()}
    stated = {name: u * np.ones(len(x)) for name, u in (("u_T", u_T), ("u_x", u_x)) if u is not None}
    data = Measurements(
        np.asarray(x), np.asarray(T), np.arange(len(x)) + 2, np.ones(len(x), dtype=bool), **stated
    )
    return models.run(data, FitOptions(known=knowns, **options), lambda solid: knowns)


def codes(result: Result) -> set[str]:
    return {notice.code for notice in result.warnings}


def generator(case: str, run: int) -> np.random.Generator:
    """Each run of each case has a stream of its own, so any one of them can be repeated alone."""
    return np.random.default_rng([zlib.crc32(case.encode()), run])


def each_run(function: Callable[[int], Any], runs: int, parallel: bool) -> list[Any]:
    if not parallel:
        return [function(run) for run in range(runs)]
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(function, range(runs), chunksize=max(runs // 50, 1)))


def percent(outcomes: Iterable[bool]) -> float:
    return 100 * float(np.mean(list(outcomes)))


def print_row(cells: Sequence[object], header: bool = False) -> None:
    print(
        "| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )
    if header:
        print("|" + "---|" * len(cells))
