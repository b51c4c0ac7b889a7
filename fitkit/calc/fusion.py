"""What the calculations on one melting solid share."""

from collections.abc import Iterator
from typing import Any

from fitkit.calc.calculator import Calculator, Values, span
from fitkit.records import Notice
from fitkit.thermo import HeatCapacity, liquidus_temperature


class Fusion(Calculator):
    required = ("T_fus", "dH_fus")

    def heat_capacity(self, name: str, given: Values) -> HeatCapacity:
        return super().heat_capacity(name, given).anchored(given["T_fus"])

    def reference_temperature(self, given: Values) -> Any:
        return given["T_fus"]

    def liquidus(self, ln_a: Any, given: Values) -> Any:
        return liquidus_temperature(ln_a, given["T_fus"], given["dH_fus"], given.get("dCp"))

    def warnings(self, values: Values) -> Iterator[Notice]:
        T_fus = values["T_fus"]
        T = span(T_fus, values.get("T", T_fus))
        spent = T[values["dH_fus"] + self.heat_capacity("dCp", values).enthalpy(T_fus, T) <= 0]
        if len(spent):
            nearest = spent[abs(spent - T_fus).argmin()]
            yield Notice(
                "unphysical",
                f"With this ΔCp the enthalpy of fusion falls to zero near {nearest:.4g} K, and results "
                "beyond that mean nothing. Check ΔCp, and the range in which it holds.",
                ("dCp",),
            )
