"""Calculations that need no measurements, with the uncertainties of their inputs propagated."""

from collections.abc import Mapping

from fitkit.calc.activity import Activity
from fitkit.calc.calculation import Calculation, run
from fitkit.calc.calculator import Calculator
from fitkit.calc.dissociation import Dissociation
from fitkit.calc.heat import Heat
from fitkit.calc.inputs import read_inputs
from fitkit.calc.polymorph import Polymorph
from fitkit.calc.reaction import Reaction
from fitkit.knowns import check_name

__all__ = ["KINDS", "Calculation", "calculate"]

_CALCULATORS: dict[str, type[Calculator]] = {
    each.kind: each for each in (Polymorph, Activity, Dissociation, Heat, Reaction)
}
KINDS = tuple(_CALCULATORS)


def calculate(kind: str, values: Mapping[str, object]) -> Calculation:
    """Values are given as for `parse_known`; one of them may be a range such as "300:3000:20".

    >>> heated = calculate("heat", {"Cp": "30+-1", "T1": 300, "T2": 400}).rows[0]["dH"]
    >>> print(f"{heated.value:.0f} ± {heated.stderr:.0f} {heated.unit}")
    3000 ± 100 J/mol
    """
    check_name(kind, KINDS, "a kind of calculation")
    calculator = _CALCULATORS[kind]
    inputs = read_inputs(calculator, values)
    return run(calculator(inputs.knowns), inputs)
