"""calc dissociation: b0 and the curvature at the top of the liquidus of AB (Galová et al.)."""

from collections.abc import Iterator

import numpy as np

from fitkit.calc.calculator import Values
from fitkit.calc.fusion import Fusion
from fitkit.records import Notice
from fitkit.thermo import dissociation


class Dissociation(Fusion):
    kind = "dissociation"
    example = "T_fus=1700 dH_fus=58.8kJ/mol b0=0.5"
    one_of = ("r0", "b0")
    optional = ("x_Z", "dCp")
    vectorised = ("x_Z",)

    def evaluate(self, given: Values) -> Values:
        if "b0" in given:
            b0 = given["b0"]
            results = {"r0": dissociation.radius_from_b0(b0, given["T_fus"], given["dH_fus"])}
        else:
            b0 = dissociation.b0_from_radius(given["r0"], given["T_fus"], given["dH_fus"])
            results = {"b0": b0}
        K = {"K_diss": dissociation.dissociation_constant(b0) if b0 < 1 else np.nan}
        if "x_Z" not in given:
            return results | K
        ln_a = dissociation.ln_activity_ratio(dissociation.overall_fraction(given["x_Z"]), b0)
        b = dissociation.degree_of_dissociation(given["x_Z"], b0)
        return {**results, **K, "b": b, "T": self.liquidus(ln_a, given)}

    def warnings(self, values: Values) -> Iterator[Notice]:
        yield from super().warnings(values)
        if np.any(values["b0"] > 1):
            yield Notice(
                "unphysical",
                "b₀ is above 1, so K_diss does not exist: the top is flatter than an ideal melt allows. "
                "Either the melt is not ideal, or dH_fus is too small; it is per mole of AB.",
                ("b0", "K_diss"),
            )
