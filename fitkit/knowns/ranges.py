"""A range of values for a table: `300:3000:20`, `20:80:5 C`."""

import math

import numpy as np

from fitkit.base.errors import InputError
from fitkit.base.quantities import meaning_of
from fitkit.knowns.scalars import split_unit
from fitkit.knowns.spelling import normalised, quoted
from fitkit.knowns.units import MolarMass, factor_to_si
from fitkit.knowns.values import parse_known
from fitkit.records import Array, Known

MOST_ROWS = 10_000


def is_range(raw: object) -> bool:
    return isinstance(raw, str) and ":" in raw and not raw.lstrip().startswith("@")


def parse_range(name: str, text: str, molar_mass: MolarMass = None) -> tuple[Known, Array]:
    """The first value of FIRST:LAST:STEP, and all of them in SI. LAST counts if a step lands on it."""
    try:
        numbers, unit = _parts(name, text)
    except InputError as error:
        raise InputError(f"{name} = {quoted(text)}: {error}") from None
    first, last = (parse_known(name, f"{end:.15g} {unit}", molar_mass=molar_mass) for end in numbers[:2])
    steps = abs((numbers[1] - numbers[0]) / numbers[2]) * (1 + 1e-12)
    if not steps < MOST_ROWS:
        raise InputError(
            f"{name} = {quoted(text)}: a table has at most {MOST_ROWS:,} rows. Take a larger step."
        )
    step = abs(numbers[2]) * factor_to_si(unit, meaning_of(name).kind, molar_mass)
    values = first.value + math.copysign(step, last.value - first.value) * np.arange(int(steps) + 1)
    # Steps such as 0.1 are not exact in binary; the rows should be the numbers that were asked for.
    decimals = 13 - math.floor(math.log10(max(abs(first.value), abs(last.value), step)))
    return first, np.array([round(value, decimals) + 0.0 for value in values.tolist()])


def _parts(name: str, text: str) -> tuple[list[float], str]:
    if meaning_of(name).kind == "heat_capacity":
        raise InputError("a heat capacity cannot be a range. Give a number, a formula or @table.csv.")
    text = normalised(text)
    if text.count(":") != 2 or "±" in text:
        raise InputError("a range is FIRST:LAST:STEP, such as 300:3000:20, and has no uncertainty.")
    numbers, _, typed = zip(*map(split_unit, text.split(":")), strict=True)
    units = set(typed) - {""}
    if len(units) > 1:
        raise InputError("a range has one unit. Write it once, at the end, as in 20:80:5C.")
    if numbers[2] == 0:
        raise InputError("the step of a range cannot be zero.")
    return list(numbers), "".join(units)
