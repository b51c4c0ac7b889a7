"""calc activity: the LeChatelier–Shreder equation, from T to a or from a to T."""

from collections.abc import Iterator

import numpy as np

from fitkit.calc.calculator import Values
from fitkit.calc.fusion import Fusion
from fitkit.records import Notice
from fitkit.thermo import ln_activity


class Activity(Fusion):
    kind = "activity"
    example = "T_fus=80.2C dH_fus=19.01kJ/mol T=25C"
    one_of = vectorised = ("T", "a", "ln_a")
    optional = ("dCp",)

    def evaluate(self, given: Values) -> Values:
        if "T" in given:
            ln_a = ln_activity(given["T"], given["T_fus"], given["dH_fus"], given.get("dCp"))
            return {"a": np.exp(ln_a), "ln_a": ln_a}
        if "a" in given:
            ln_a = np.log(given["a"])
            return {"T": self.liquidus(ln_a, given), "ln_a": ln_a}
        return {"T": self.liquidus(given["ln_a"], given), "a": np.exp(given["ln_a"])}

    def warnings(self, values: Values) -> Iterator[Notice]:
        yield from super().warnings(values)
        if np.any(values["T"] > values["T_fus"] * (1 + 1e-12)):
            yield Notice(
                "unphysical",
                "Above the melting point the activity exceeds 1: no stable melt is saturated there, and the "
                "result is for a superheated solid. Check the units if that is not meant.",
                ("T", "a"),
            )
