"""A typed heat capacity: a formula, then perhaps an uncertainty, then perhaps a unit."""

import re

from fitkit.base.errors import InputError
from fitkit.knowns.formula import parse_formula
from fitkit.knowns.spelling import NUMBER, quoted, to_number
from fitkit.knowns.units import ENERGY_UNIT, MolarMass, factor_to_si
from fitkit.thermo import HeatCapacity


def parse_heat_capacity(text: str, molar_mass: MolarMass) -> tuple[HeatCapacity, float]:
    """The function and the uncertainty of a constant shift of it, in J/(mol K). `text` is normalised."""
    text = re.sub(r"^\(([^()]*±[^()]*)\)", r"\1", text)
    formula, has_spread, spread = text.partition("±")
    formula, unit = _split_off_unit(formula)
    spread, spread_unit = _split_off_unit(spread)
    heat_capacity = parse_formula(formula) * factor_to_si(unit or spread_unit, "heat_capacity", molar_mass)
    if not has_spread:
        return heat_capacity, 0.0
    if not re.fullmatch(NUMBER, spread):
        raise InputError(
            f"{quoted('±' + spread)} is not an uncertainty. That is one number, after the whole formula and "
            "in its unit; a negative term takes a minus alone."
        )
    return heat_capacity, to_number(spread) * factor_to_si(spread_unit or unit, "heat_capacity", molar_mass)


def _split_off_unit(text: str) -> tuple[str, str]:
    text = text.strip()
    if energy := ENERGY_UNIT.search(text):
        return text[: energy.start()].rstrip(" ([,"), text[energy.start() :]
    # A last R is the unit of the whole sum, unless it is multiplied into a term or other terms have theirs.
    if text.count("R") == 1 and re.search(r"(?:[\w)] |[0-9)])R$", text):
        return text[:-1].rstrip(), "R"
    return text, ""
