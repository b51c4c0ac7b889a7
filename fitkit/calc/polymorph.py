"""calc polymorph: the hypothetical melting of the low-temperature form (Koštenská, cases 1.1 and 1.2)."""

from collections.abc import Iterator
from typing import Any

from fitkit.base.errors import InputError
from fitkit.calc.calculator import Calculator, Values, span
from fitkit.records import Notice
from fitkit.thermo import HeatCapacity, alpha_form

_WIDEST_GAP_WITHOUT_CP = 100.0  # K, the paper's limit


class Polymorph(Calculator):
    kind = "polymorph"
    example = "T_fus_beta=1691 dH_fus_beta=7100cal/mol T_tr=1424 dH_tr=1140cal/mol"
    required = ("T_fus_beta", "dH_fus_beta", "T_tr", "dH_tr")
    all_or_none = ("Cp_liquid", "Cp_beta", "Cp_alpha")

    def evaluate(self, given: Values) -> Values:
        if given["T_tr"] >= given["T_fus_beta"]:
            raise InputError(
                f"T_tr = {given['T_tr']:g} K must lie below T_fus_beta = {given['T_fus_beta']:g} K, since β "
                "is the form that melts. Check both, and their units."
            )
        liquid, beta, alpha = (self.heat_capacity(name, given) for name in self.all_or_none)
        form = alpha_form(
            given["T_fus_beta"],
            given["dH_fus_beta"],
            given["T_tr"],
            given["dH_tr"],
            liquid - beta,
            liquid - alpha,
        )
        return {"T_fus_alpha": form.T_fus, "dH_fus_alpha": form.dH_fus, "a_Q": form.a_Q}

    def heat_capacity(self, name: str, given: Values) -> HeatCapacity:
        return super().heat_capacity(name, given).anchored(given["T_fus_beta"])

    def reference_temperature(self, given: Values) -> Any:
        return given["T_tr"]

    def warnings(self, values: Values) -> Iterator[Notice]:
        if "Cp_liquid" not in values:
            if values["T_fus_beta"] - values["T_tr"] > _WIDEST_GAP_WITHOUT_CP:
                yield Notice(
                    "heat_capacity_ignored",
                    f"T_tr lies more than {_WIDEST_GAP_WITHOUT_CP:g} K below the melting point, where heat "
                    "capacities matter: for CaF2 they move ΔH_α by 14 %. "
                    "Give Cp_liquid, Cp_beta and Cp_alpha.",
                )
            return
        liquid, beta, alpha = (self.heat_capacity(name, values).extended() for name in self.all_or_none)
        T = span(values["T_tr"], values["T_fus_beta"])
        negative = any((Cp(T) < 0).any() for Cp in (liquid, beta, alpha))
        spent = (values["dH_fus_beta"] + (liquid - beta).enthalpy(values["T_fus_beta"], T) <= 0).any()
        if negative or spent or values["T_fus_alpha"][0] > values["T_fus_beta"] * (1 + 1e-9):
            yield Notice(
                "unphysical",
                "With these heat capacities, between T_tr and the melting point a Cp or an enthalpy of "
                "fusion is negative, or α is stable again. Check their units and their range of validity.",
                self.all_or_none,
            )
