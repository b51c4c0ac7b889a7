"""calc reaction: ΔG and lg K at any temperature, by the method of Temkin and Schwarzman."""

from typing import Any

from fitkit.calc.calculator import Calculator, Values
from fitkit.thermo import lg_equilibrium_constant, reaction_gibbs_energy, temkin_schwarzman
from fitkit.thermo.reaction import STANDARD_TEMPERATURE

_EXPONENTS = {"M0": 0, "M1": 1, "M2": 2, "M_minus2": -2}


class Reaction(Calculator):
    """With T alone it gives the M functions alone."""

    kind = "reaction"
    example = 'dH_298=-92.2kJ/mol dS_298=-198.7 "dCp=-60 + 0.05*T" T=300:1000:100'
    required = vectorised = ("T",)
    all_or_none = ("dH_298", "dS_298")
    optional = ("dCp",)

    def evaluate(self, given: Values) -> Values:
        T = given["T"]
        functions = {name: temkin_schwarzman(n, T) for name, n in _EXPONENTS.items()}
        if "dH_298" not in given:
            return functions
        dG = reaction_gibbs_energy(T, given["dH_298"], given["dS_298"], given.get("dCp"))
        return {"dG": dG, "lg_K": lg_equilibrium_constant(T, dG), **functions}

    def reference_temperature(self, given: Values) -> Any:
        return STANDARD_TEMPERATURE
