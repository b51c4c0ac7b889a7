"""calc heat: enthalpy, entropy, mean heat capacities and final temperature at constant pressure."""

import re
from collections.abc import Iterator
from typing import Any

from fitkit.calc.calculator import Calculator, Values, span
from fitkit.records import Notice
from fitkit.thermo import mean_heat_capacities, temperature_after_enthalpy, temperature_after_entropy

_UNITS_OF_TOTALS = {"dH": "J", "dS": "J/K"}


class Heat(Calculator):
    """With an amount n, ΔH and ΔS are for all of it, but for an input whose unit is per mole or gram."""

    kind = "heat"
    example = '"Cp=3.5 + 1.5e-3*T R" T1=300 T2=1000'
    required = ("Cp", "T1")
    one_of = vectorised = ("T2", "dH", "dS")
    optional = ("n",)

    def evaluate(self, given: Values) -> Values:
        Cp, T1, n = given["Cp"], given["T1"], given.get("n", 1.0)
        (name,) = given.keys() & self.one_of
        if name == "T2":
            T2 = given["T2"]
        else:
            final_temperature = temperature_after_enthalpy if name == "dH" else temperature_after_entropy
            T2 = final_temperature(Cp, T1, given[name] / (1.0 if self._is_specific(name) else n))
        results = {"T2": T2, "dH": n * Cp.enthalpy(T1, T2), "dS": n * Cp.entropy(T1, T2)}
        del results[name]
        results["Cp_mean_H"], results["Cp_mean_S"] = mean_heat_capacities(Cp, T1, T2)
        return results

    def _typed(self, name: str) -> str:
        return (self.knowns[name].text or "").lower() if name in self.knowns else ""

    def _is_specific(self, name: str) -> bool:
        return bool(re.search(r"mol|(?<!de)g(?!ibbs)|r$|u\.?$", self._typed(name)))

    def unit_of(self, name: str) -> str:
        if name in _UNITS_OF_TOTALS and "n" in self.knowns and not self._is_specific(name):
            return _UNITS_OF_TOTALS[name]
        return super().unit_of(name)

    def reference_temperature(self, given: Values) -> Any:
        return given["T1"]

    def warnings(self, values: Values) -> Iterator[Notice]:
        for name in _UNITS_OF_TOTALS:
            if "n" not in values and re.search("j|cal", self._typed(name)) and not self._is_specific(name):
                yield Notice(
                    "assumed_unit", f"{name} is taken to be for one mole. Give n if it is not.", (name,)
                )
        if (values["Cp"](span(values["T1"], values["T2"])) < 0).any():
            yield Notice(
                "unphysical",
                "Cp is negative somewhere between T1 and T2. Unless it is a difference of heat capacities, "
                "check its terms, and the range in which it holds.",
                ("Cp",),
            )
