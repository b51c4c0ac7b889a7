"""Every integral against adaptive quadrature (QUADPACK) or 200-digit arithmetic."""

import pickle
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import hyp2f1

from fitkit.base.errors import FitError, InputError
from fitkit.thermo import HeatCapacity, depression_coefficients

# Horsák and Sláma, Table 1: the denominator J and the numerators B for n = 0 to 7.
TABLE_1 = [
    (1, [1]),
    (1, [1, 1]),
    (2, [2, 5, -1]),
    (6, [6, 26, -10, 2]),
    (24, [24, 154, -86, 34, -6]),
    (120, [120, 1044, -756, 444, -156, 24]),
    (720, [720, 8028, -7092, 5508, -2892, 888, -120]),
    (5040, [5040, 69264, -71856, 69264, -48336, 22224, -6000, 720]),
]

temperatures = st.floats(100, 3000)
# T/T_ref − 1, from a few rounding errors to far away, on both sides.
offsets = st.floats(-0.9, 3) | st.builds(
    lambda sign, e: sign * 10**e, st.sampled_from([-1, 1]), st.floats(-14, -1)
)


def assert_integrals(Cp, at_distance, T_ref, T, knots=()):
    """`at_distance(d)` is Cp at T_ref + d. Integrating in d keeps the reference exact near T_ref."""
    end = T - T_ref
    breaks = [knot - T_ref for knot in knots if min(T, T_ref) < knot < max(T, T_ref)]

    def integral(weight):
        value = quad(
            lambda d: at_distance(d) * weight(d), 0, end, epsabs=0, epsrel=1e-11, points=breaks or None
        )[0]
        return pytest.approx(value, rel=1e-10, abs=0)

    assert Cp.enthalpy(T_ref, T) == integral(lambda d: 1)
    assert Cp.entropy(T_ref, T) == integral(lambda d: 1 / (T_ref + d))
    assert Cp.shreder_integral(T, T_ref) == integral(lambda d: (end - d) / (T * (T_ref + d)))


@given(st.sampled_from([-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3, 6]) | st.floats(-4, 4), temperatures, offsets)
def test_powers_of_T(n, T_ref, offset):
    Cp = HeatCapacity.polynomial({n: 2.5})
    assert_integrals(Cp, lambda d: 2.5 * (T_ref + d) ** n, T_ref, T_ref * (1 + offset))


@given(st.integers(0, 15), temperatures, offsets)
def test_powers_of_the_depression(n, T_fus, offset):
    Cp = HeatCapacity.in_depression({n: 0.3}).anchored(T_fus)
    assert_integrals(Cp, lambda d: 0.3 * (-d) ** n, T_fus, T_fus * (1 + offset))


@given(st.sampled_from([2, 4, 8]), temperatures, offsets)
def test_the_depression_integrated_from_elsewhere(n, T_ref, offset):
    Cp = HeatCapacity.in_depression({n: 1}).anchored(1234.5)
    assert_integrals(Cp, lambda d: (1234.5 - T_ref - d) ** n, T_ref, T_ref * (1 + offset))


@given(st.dictionaries(st.integers(11, 11999), st.floats(1, 100), max_size=12), temperatures, offsets)
def test_unevenly_spaced_tables(points, T_ref, offset):
    T, values = np.array(sorted({5: 20.0, 12500: 30.0, **points}.items())).T
    Cp = HeatCapacity.table(T[::-1], values[::-1])
    assert_integrals(Cp, lambda d: np.interp(T_ref + d, T, values), T_ref, T_ref * (1 + offset), T)


@pytest.mark.parametrize("offset", [-1e-3, -1e-7, -1e-12, 1e-12, 1e-7, 1e-3])
def test_a_table_with_points_at_and_beside_the_melting_point(offset):
    T, values = [300, 499.99, 500, 500.01, 700], [5, 9, 4, 6, 2]
    Cp = HeatCapacity.table(T, values)
    assert_integrals(Cp, lambda d: np.interp(500 + d, T, values), 500, 500 * (1 + offset), T)


@pytest.mark.parametrize("n", range(8))
def test_table_1(n):
    J, B = TABLE_1[n]
    assert depression_coefficients(n) == tuple(Fraction(each, J) for each in B)


@pytest.mark.parametrize("n", [*range(9), 12, 25, 40])
@pytest.mark.parametrize("T", [1, 100, 700, 990, 999.9, 1000.1, 1300, 9000])
def test_eqn_13_in_long_arithmetic(n, T):
    with localcontext(prec=250):
        low, T_fus = Decimal(T), Decimal(1000)
        ratio = T_fus / low
        series = sum(
            b.numerator * ratio ** (n - i) / b.denominator for i, b in enumerate(depression_coefficients(n))
        )
        K = -(T_fus**n) * ratio.ln() + low**n / (n + 1) * (ratio - 1) * series
    Cp = HeatCapacity.in_depression({n: 1}).anchored(1000)
    assert Cp.shreder_integral(T, 1000) == pytest.approx(float(K), rel=1e-11, abs=0)


def test_the_hypergeometric_form():
    d = 1 - np.array([500, 990, 1100]) / 1000
    K = 1000.0**7 * d**9 * hyp2f1(2, 9, 10, d) / 72
    Cp = HeatCapacity.in_depression({7: 1}).anchored(1000)
    np.testing.assert_allclose(Cp.shreder_integral([500, 990, 1100], 1000), K, rtol=1e-11)


def test_eqn_15_with_its_first_sum_divided_by_T_tends_to_the_exact_integral():
    T = np.linspace(273.15, 200, 2001)
    C = 30 + 10 * np.sin(T / 20)
    pairs = C[:-1] + C[1:]
    trapezoids = (pairs @ -np.diff(T) / T[-1] - pairs @ -np.diff(np.log(T))) / 2
    assert HeatCapacity.table(T, C).shreder_integral(200, 273.15) == pytest.approx(trapezoids, rel=1e-6)


def test_arithmetic_and_broadcasting():
    table = HeatCapacity.table([200, 600], [10, 30])
    depression = HeatCapacity.in_depression({0: 1, 2: 1e-3}).anchored(500)
    mixed = 5 - np.float64(2) * table + depression - HeatCapacity.polynomial({1: 0.01}) + 1
    assert mixed(400) == pytest.approx(5 - 40 + 11 - 4 + 1)
    starts, ends = np.array([[300], [350]]), np.array([400, 450, 500])
    expected = [[quad(mixed, start, end)[0] for end in ends] for start in starts[:, 0]]
    np.testing.assert_allclose(mixed.enthalpy(starts, ends), expected)
    assert pickle.loads(pickle.dumps(mixed)) == mixed
    assert not depression - depression


def test_an_anchor_is_kept_and_a_missing_one_refused():
    loose = HeatCapacity.in_depression({1: 1})
    assert (loose.anchored(500) + loose).anchored(600)(400) == 100 + 200
    with pytest.raises(InputError, match="no melting point"):
        loose(400)


def test_expansion_in_powers_of_T():
    Cp = HeatCapacity.in_depression({2: 3}).anchored(10) + HeatCapacity.polynomial({1: 1, -2: 5})
    assert Cp.power_terms() == {0: 300, 1: -59, 2: 3, -2: 5}
    assert (Cp + HeatCapacity.table([1, 2], [1, 1])).power_terms() is None


def test_a_table_is_extrapolated_only_on_request():
    Cp = HeatCapacity.table([300, 400], [10, 20]) + HeatCapacity.table([250, 390], [0, 0])
    assert Cp.T_range == (300, 390)
    for use in (
        Cp,
        lambda T: Cp.enthalpy(T, 350),
        lambda T: Cp.entropy(350, T),
        lambda T: Cp.shreder_integral(T, 350),
    ):
        with pytest.raises(FitError, match="covers 300 to 390 K, but 280 K is needed"):
            use([320, 280])
    assert Cp.extended().enthalpy(200, 500) == pytest.approx(1000 + 1500 + 2000)


@pytest.mark.parametrize(
    ("T", "Cp"),
    [([300], [1]), ([300, 300], [1, 2]), ([0, 300], [1, 2]), ([200, 300], [1, np.nan]), ([1, 2], [1])],
)
def test_unusable_tables(T, Cp):
    with pytest.raises(InputError):
        HeatCapacity.table(T, Cp)
