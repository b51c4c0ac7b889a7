"""A number with its unit and uncertainty: `80.2C`, `58.8+-0.5 kJ/mol`, `353.2(2) K`, `19 kJ/mol ± 2 %`."""

import re
from typing import NamedTuple

from fitkit.base.errors import InputError
from fitkit.base.quantities import Kind
from fitkit.base.units import to_kelvin
from fitkit.knowns.spelling import NUMBER, to_number
from fitkit.knowns.units import MolarMass, factor_to_si, temperature_scale

_AMOUNT = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<number>{NUMBER})(?:\((?P<concise>[0-9]+)\))?"
    r"(?: ?[x×*] ?10\^(?P<power>[-+]?[0-9]{1,2}))? ?(?P<unit>(?:[^0-9.,+*×^-]|1/).*)?"
)
_GROUPED = re.compile(r"^[-+]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])")
_BRACKETED = re.compile(r"\(([^()±]+)±([^()±]+)\)(.*)")


class Scalar(NamedTuple):
    """In SI. `unit` is the one that was typed, if any."""

    value: float
    uncertainty: float
    unit: str


def parse_scalar(text: str, kind: Kind, molar_mass: MolarMass) -> Scalar:
    """`text` is normalised. A unit after the uncertainty holds for both, unless the value has its own."""
    if bracketed := _BRACKETED.fullmatch(text):
        value_text, spread_text, after = (part.strip() for part in bracketed.groups())
        text = f"{value_text} {after}±{spread_text} {after}"
    value_text, has_spread, spread_text = text.partition("±")
    value, spread, unit = split_unit(value_text)
    spread_unit = ""
    if has_spread:
        if spread:
            raise InputError("there are two uncertainties. Keep one.")
        spread, spread_unit = split_spread(spread_text)
        if spread_unit == "%" and unit != "%":
            return _with_relative_uncertainty(value, unit, spread / 100, kind, molar_mass)
    unit = unit or spread_unit
    uncertainty = spread * factor_to_si(spread_unit or unit, kind, molar_mass)
    return Scalar(_to_si(value, unit, kind, molar_mass), uncertainty, unit)


def _with_relative_uncertainty(
    value: float, unit: str, share: float, kind: Kind, molar_mass: MolarMass
) -> Scalar:
    if kind == "temperature":
        raise InputError("per cent of a temperature depends on its scale. Give the uncertainty in degrees.")
    value = _to_si(value, unit, kind, molar_mass)
    return Scalar(value, abs(value) * share, unit)


def _to_si(value: float, unit: str, kind: Kind, molar_mass: MolarMass) -> float:
    factor = factor_to_si(unit, kind, molar_mass)
    return to_kelvin(value, temperature_scale(unit) or "K") if kind == "temperature" else value * factor


def split_unit(text: str) -> tuple[float, float, str]:
    """The number, the uncertainty written in brackets after its last digits, and the unit."""
    match = _AMOUNT.fullmatch(_GROUPED.sub(lambda digits: digits[0].replace(" ", ""), text.strip()))
    if not match:
        raise InputError("this is not a number with a unit. Write it like 2, 80.2C or 58.8+-0.5 kJ/mol.")
    scale = 10.0 ** int(match["power"] or 0)
    concise = 0.0
    if match["concise"]:
        digits, _, exponent = match["number"].lower().replace(",", ".").partition("e")
        concise = to_number(f"{match['concise']}e{int(exponent or 0) - len(digits.partition('.')[2])}")
    value = to_number(match["sign"] + match["number"])
    return value * scale, concise * scale, (match["unit"] or "").strip()


def split_spread(text: str) -> tuple[float, str]:
    """The number and the unit that follow ±."""
    spread, concise, unit = split_unit(text)
    if concise or spread < 0 or "±" in unit:
        raise InputError("what follows ± must be one standard uncertainty, zero or more.")
    return spread, unit
