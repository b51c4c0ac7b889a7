"""What the numbers suggest when one value differs from its reference."""

from collections.abc import Sequence

import numpy as np

from fitkit.base.quantities import meaning_of, split_name
from fitkit.base.substances import molar_mass
from fitkit.base.units import CALORIE, TEMPERATURE_SYMBOLS, from_kelvin, to_kelvin
from fitkit.literature.handbook import CITATION
from fitkit.literature.identity import Compound, is_named
from fitkit.literature.references import References, property_of
from fitkit.records import Comparison

FACTOR_TOLERANCE = 0.10
# Past five, every ratio lies within 10 % of a whole number.
WHOLE_FACTORS = (1, 2, 3, 4, 5, 1 / 2, 1 / 3)
UNIT_SLIP_KELVIN = 5.0


def _near(value: float, target: float, tolerance: float = FACTOR_TOLERANCE) -> bool:
    return abs(value / target - 1) <= tolerance


def unit_slip(name: str, typed: float, other: float) -> str | None:
    """How a typed value would meet `other`, if only its unit were wrong."""
    kind = meaning_of(name).kind
    if kind in ("enthalpy", "entropy") and other:
        if _near(typed / other, 1 / CALORIE):
            return f"is {CALORIE} times too small, as if calories were given as joules"
        if _near(typed / other, CALORIE):
            return f"is {CALORIE} times too large, as if joules were given as calories"
    if kind == "temperature" and abs(typed - other) > 4 * UNIT_SLIP_KELVIN:
        for given, symbol in TEMPERATURE_SYMBOLS.items():
            for meant, meant_symbol in TEMPERATURE_SYMBOLS.items():
                if abs(to_kelvin(from_kelvin(typed, given), meant) - other) < UNIT_SLIP_KELVIN:
                    return f"looks like {meant_symbol} given as {symbol}"
    return None


def explain(
    mismatches: Sequence[Comparison], tested: Sequence[Comparison], references: References
) -> list[str]:
    """Likely causes of one solid's mismatches. `tested` is every comparison of the result."""
    solid = references.solid_of(mismatches[0].quantity)
    if solid is None:
        return ["The melt's terms trade off against the enthalpies of fusion: give those with --known."]
    slips = [
        f"The reference {slip}: check its unit."
        for row in mismatches
        if not row.source.startswith(CITATION)
        and (slip := unit_slip(row.quantity, row.reference, row.fitted.value or 0.0))
    ]
    differing = {property_of(row.quantity): row for row in reversed(mismatches)}
    enthalpy = differing.get("dH_fus")
    factor = _whole_factor(enthalpy, solid, references) if enthalpy else None
    if slips:
        return [*dict.fromkeys(slips), *([factor] if factor else [])]
    if {"T_fus", "dH_fus"} & differing.keys() and (cause := _other_form(solid, references)):
        return [cause]
    causes = []
    if enthalpy:
        pointed = [cause for cause in (factor, _mass_for_mole(enthalpy, solid, tested, references)) if cause]
        causes += pointed or [_model_of_melt(enthalpy, solid, tested, references)]
    if "T_fus" in differing:
        causes.append(
            "A melting point is moved by impurities, supercooling, the thermometer's calibration "
            "or a long extrapolation; if it is far off, check the substance's name."
        )
    if "b0" in differing:
        causes.append("b₀ is apparent: it moves with the ΔH_fus given, the range of x and any non-ideality.")
    return causes or ["Check the known values, and whether heat capacities or a non-ideal melt matter here."]


def _whole_factor(row: Comparison, solid: str, references: References) -> str | None:
    """The data fix ΔH/k_St alone, so another k_St scales the enthalpy."""
    result = references.result
    non_ideal = result.system is not None and bool(result.system.L)
    if solid not in ("A", "B") or non_ideal or result.options.x_basis == "compound":
        return None
    used = references.k_st(solid)
    estimates = [result.quantities[name] for name in references.names(solid, "dH_fus")]
    for fitted in estimates:
        if fitted.poorly_determined or not fitted.value:
            continue
        needed = used * row.reference / fitted.value
        k = min(WHOLE_FACTORS, key=lambda factor: abs(needed / factor - 1))
        if _near(needed, k) and not _near(used, k):
            option = f"{solid}.k_st" if split_name(row.quantity)[0] else "k_st"
            other = references.label("A" if solid == "B" else "B")
            reason = (
                f"each formula unit of {other} brings {k} new particle{'s' if k > 1 else ''} into the melt"
                if k >= 1
                else f"{other} associates in the melt, {round(1 / k)} units to a particle"
            )
            doubt = "" if k >= 1 else " Solid solution would look the same."
            return (
                f"The reference is met with k_St = {needed:.2f}, nearly {k:.3g}: "
                f"if {reason}, repeat with --known {option}={k:.3g}.{doubt}"
            )
    return None


def _other_form(solid: str, references: References) -> str | None:
    """A branch fitted as one form, where the substance changes form above some of the points."""
    result, T_tr = references.result, references.value(solid, "T_tr")
    T = result.data.T[result.points.used & (np.array(result.points.solid, dtype=object) == solid)]
    below = 0 if T_tr is None else np.count_nonzero(np.less(T, T_tr))
    if not below or references.names(solid, "T_tr"):
        return None
    unit = result.data.t_unit
    return (
        f"{below} of its {len(T)} points lie below its transition at "
        f"{from_kelvin(T_tr, unit):.6g} {TEMPERATURE_SYMBOLS[unit]}, where another form crystallises: "
        "use --model polymorph with that T_tr as known, or --x-range."
    )


def _mass_for_mole(
    row: Comparison, solid: str, tested: Sequence[Comparison], references: References
) -> str | None:
    """Whether the enthalpy would meet the reference with x taken as the other kind of fraction."""
    result, data = references.result, references.result.data
    main = result.quantities[references.names(solid, "dH_fus")[0]]
    another_agrees = any(
        property_of(c.quantity) == "dH_fus" and c.verdict == "agrees" and not c.quantity.endswith("_limit")
        for c in tested
    )
    if solid not in ("A", "B") or main.poorly_determined or not main.value or another_agrees:
        return None
    masses = {
        letter: data.molar_masses.get(letter) or (molar_mass(name) if is_named(name) else None)
        for letter, name in zip("AB", data.components, strict=True)
    }
    own, other = masses[solid], masses["A" if solid == "B" else "B"]
    on_branch = result.points.used & (np.array(result.points.solid, dtype=object) == solid)
    x, T = (data.x if solid == "B" else 1 - data.x)[on_branch], data.T[on_branch]
    if not own or not other or len(np.unique(x)) < 2:
        return None
    was_converted = bool(data.molar_masses)
    weight = other / own if was_converted else own / other
    reread = x / (x + (1 - x) * weight)
    slopes = [np.polyfit(np.log(fraction), 1 / T, 1)[0] for fraction in (x, reread)]
    enthalpy = main.value * slopes[0] / slopes[1]
    gap = abs(main.value / row.reference - 1)
    if gap < FACTOR_TOLERANCE or not _near(enthalpy, row.reference, min(FACTOR_TOLERANCE, gap / 3)):
        return None
    read, meant, option = ("mass", "mole", "mol") if was_converted else ("mole", "mass", "mass")
    return (
        f"If the file gives {meant} fractions, not {read} fractions, the enthalpy is about "
        f"{enthalpy / 1000:.3g} kJ/mol: in that case repeat with --x-unit {option} or {option}%."
    )


def _model_of_melt(row: Comparison, solid: str, tested: Sequence[Comparison], references: References) -> str:
    fitted = row.fitted.value or 0.0
    if isinstance(references.subject(solid), Compound):
        if references.result.model == "diagram" and 0 < fitted < row.reference:
            return (
                "The fit assumes that the compound dissociates fully in the melt. If it does not, the fitted "
                f"value is about b₀·ΔH_fus, and b₀ about {fitted / row.reference:.2f}: "
                "try --model dissociation."
            )
        return "Check that the reference is per mole of the whole compound, and consider a non-ideal melt."
    names = references.names(solid, "dH_fus")
    verdicts = {c.quantity.endswith("_limit"): c.verdict for c in tested if c.quantity in names}
    if verdicts.get(True) == "agrees":
        return "The cryometric limit does meet the reference, which points to a non-ideal melt."
    if verdicts.get(False) == "agrees":
        return "The limit rests on the curvature of the points, which ΔCp or a few poor points can change."
    if fitted > row.reference:
        return "Solid solution or a non-ideal melt (L₀ > 0) flattens a liquidus in this way."
    return "A non-ideal melt (L₀ < 0), a dissociating solute or ΔCp steepens a liquidus in this way."
