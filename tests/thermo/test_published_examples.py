import doctest
import importlib
import pkgutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fitkit import calc, knowns, thermo
from fitkit.base.errors import FitError
from fitkit.base.units import CALORIE, R
from fitkit.thermo import HeatCapacity

# CaF2 after Naylor, as Koštenská quotes it.
CAF2 = (1691, 7100 * CALORIE, 1424, 1140 * CALORIE)
LIQUID = HeatCapacity.constant(23.88) * CALORIE
BETA = HeatCapacity.polynomial({0: 25.81, 1: 2.5e-3}) * CALORIE
ALPHA = HeatCapacity.polynomial({0: 14.30, 1: 7.28e-3, -2: 4.69e5}) * CALORIE
ROUTES = [thermo.alpha_form, thermo.alpha_form_by_two_equations]


@pytest.mark.parametrize("route", ROUTES)
def test_caf2_case_1_1(route):
    alpha = route(*CAF2)
    assert alpha.a_Q == pytest.approx(0.6729, abs=5e-5)
    assert alpha.dH_fus / CALORIE == pytest.approx(8240)
    assert alpha.T_fus == pytest.approx(8240 * 1424 * 1691 / (7100 * 1424 + 1140 * 1691), rel=1e-13)  # eqn 4


@pytest.mark.parametrize("route", ROUTES)
def test_caf2_case_1_2(route):
    """The paper prints 0.642, 1637 K and 9428.13 cal/mol. More digits are from numerical integration."""
    alpha = route(*CAF2, LIQUID - BETA, LIQUID - ALPHA)
    assert alpha.a_Q == pytest.approx(0.6422, abs=5e-5)
    assert alpha.T_fus == pytest.approx(1636.71, abs=5e-3)
    assert alpha.dH_fus / CALORIE == pytest.approx(9420.1, abs=0.05)


@given(st.floats(700, 999), st.floats(0, 1e4), st.floats(-20, 20), st.floats(-0.02, 0.02))
def test_the_two_routes_agree(T_tr, dH_tr, constant, slope):
    inputs = (1000, 3e4, T_tr, dH_tr, HeatCapacity.constant(constant), HeatCapacity.in_depression({1: slope}))
    assert ROUTES[0](*inputs) == pytest.approx(ROUTES[1](*inputs), rel=1e-12)


@pytest.mark.parametrize("route", ROUTES)
def test_an_alpha_form_that_cannot_melt(route):
    with pytest.raises(FitError, match="no melting point"):
        route(*CAF2, None, HeatCapacity.constant(-500))
    with pytest.raises(FitError, match="covers 300 to 1424 K"):
        route(*CAF2, None, HeatCapacity.table([300, 1424], [5, 5]))


def test_the_temkin_schwarzman_table_but_for_its_six_misprints():
    T, *printed = np.loadtxt(
        Path(__file__).with_name("temkin_schwarzman.csv"), delimiter=",", encoding="utf-8"
    ).T
    assert list(T) == list(range(300, 3001, 20))
    differing = {
        (n, int(at))
        for n, scale, column in zip((0, 1, -2), (1, 1e-3, 1e5), printed, strict=True)
        for at in T[abs(thermo.temkin_schwarzman(n, T) * scale - column) > 4e-4]
    }
    assert differing == {(0, 1820), (1, 920), (-2, 380), (-2, 540), (-2, 640), (-2, 1380)}


@given(st.floats(50, 290) | st.floats(305, 5000))
def test_the_corrected_closed_forms_of_the_M_functions(T):
    T0 = 298.15
    closed = {
        0: np.log(T / T0) + T0 / T - 1,
        1: (T - T0) ** 2 / (2 * T),
        2: T**2 / 6 + T0**3 / (3 * T) - T0**2 / 2,
        -2: (1 / T0 - 1 / T) ** 2 / 2,
    }
    assert {n: thermo.temkin_schwarzman(n, T) for n in closed} == pytest.approx(closed, rel=1e-10, abs=0)


@given(st.floats(250, 1000), st.floats(0.6, 0.99) | st.floats(1.01, 2))
def test_the_corrected_mean_heat_capacities_and_the_final_temperature(T1, tau):
    A, B, C, D = 3.5, 2e-3, 4e-7, 2e4
    Cp, T2 = HeatCapacity.polynomial({0: A, 1: B, 2: C, -2: D}) * R, tau * T1
    mean_H = R * (A + B / 2 * T1 * (tau + 1) + C / 3 * T1**2 * (tau**2 + tau + 1) + D / (T1**2 * tau))
    mean_S = R * (A + (B * T1 + (C * T1**2 + D / (tau * T1) ** 2) * (tau + 1) / 2) * (tau - 1) / np.log(tau))
    assert thermo.mean_heat_capacities(Cp, T1, T2) == pytest.approx((mean_H, mean_S), rel=1e-12)
    assert thermo.temperature_after_enthalpy(Cp, T1, mean_H * (T2 - T1)) == pytest.approx(T2, rel=1e-12)
    assert thermo.temperature_after_entropy(Cp, T1, mean_S * np.log(tau)) == pytest.approx(T2, rel=1e-12)


@pytest.mark.parametrize("package", [thermo, knowns, calc])
def test_the_examples_in_docstrings(package):
    names = [module.name for module in pkgutil.iter_modules(package.__path__, package.__name__ + ".")]
    outcomes = [doctest.testmod(module) for module in (package, *map(importlib.import_module, names))]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0
