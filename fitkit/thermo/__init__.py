"""Pure, vectorised thermodynamics in SI units."""

from fitkit.thermo.depression_series import depression_coefficients
from fitkit.thermo.heat_capacity import HeatCapacity
from fitkit.thermo.heating import mean_heat_capacities, temperature_after_enthalpy, temperature_after_entropy
from fitkit.thermo.polymorph import AlphaForm, alpha_form, alpha_form_by_two_equations
from fitkit.thermo.reaction import lg_equilibrium_constant, reaction_gibbs_energy, temkin_schwarzman
from fitkit.thermo.saturation import liquidus_temperature, ln_activity

__all__ = [
    "AlphaForm",
    "HeatCapacity",
    "alpha_form",
    "alpha_form_by_two_equations",
    "depression_coefficients",
    "lg_equilibrium_constant",
    "liquidus_temperature",
    "ln_activity",
    "mean_heat_capacities",
    "reaction_gibbs_energy",
    "temkin_schwarzman",
    "temperature_after_enthalpy",
    "temperature_after_entropy",
]
