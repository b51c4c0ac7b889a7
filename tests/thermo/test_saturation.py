import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from fitkit.base.errors import FitError
from fitkit.base.units import R
from fitkit.thermo import HeatCapacity, liquidus_temperature, ln_activity

pytestmark = pytest.mark.filterwarnings("error")

FORMS = [
    None,
    HeatCapacity.constant(20),
    HeatCapacity.constant(-60),
    HeatCapacity.polynomial({0: 30, 1: -0.04, 2: 1e-5, -2: -4e5}),
    HeatCapacity.in_depression({0: 5, 1: 0.02, 3: -1e-6}),
    HeatCapacity.table([100, 380, 395, 430, 900], [5, 10, 60, 15, -8]),
]


@pytest.mark.parametrize("dCp", FORMS)
@pytest.mark.parametrize("T", [300, 499.9, 620])
def test_against_the_double_integral_of_eqn_2(dCp, T):
    def dH(at):
        if dCp is None:
            return 3e4
        breaks = [knot for knot in (380, 395, 430) if at < knot] or None
        return 3e4 - quad(dCp.anchored(500), at, 500, points=breaks)[0]

    breaks = [380, 395, 430] if T < 380 else None
    expected = -quad(lambda at: dH(at) / at**2, T, 500, points=breaks)[0] / R
    assert ln_activity(T, 500, 3e4, dCp) == pytest.approx(expected, rel=1e-9)


def test_eqns_6_and_9():
    T, Tf, (a, b, c) = 900, 1200, (12, -4e-3, 3e5)
    extra = (
        a * (Tf / T - 1 - np.log(Tf / T)) + b / 2 * (Tf**2 / T - 2 * Tf + T) + c / 2 * (1 / T - 1 / Tf) ** 2
    )
    dCp = HeatCapacity.polynomial({0: a, 1: b, -2: c})
    assert ln_activity(T, Tf, 3e4, dCp) == pytest.approx((3e4 * (1 / Tf - 1 / T) + extra) / R, rel=1e-13)


@given(st.sampled_from(FORMS), st.lists(st.floats(150, 700), min_size=1, max_size=8), st.floats(-4000, 4000))
def test_the_inverse_to_machine_precision(dCp, temperatures, excess):
    T = np.array(temperatures)
    ln_a = ln_activity(T, 500, 3e4, dCp) - excess / (R * T)
    np.testing.assert_allclose(liquidus_temperature(ln_a, 500, 3e4, dCp, excess=excess), T, rtol=1e-13)


@pytest.mark.parametrize("dCp", FORMS)
def test_shapes_are_kept_and_the_pure_solid_melts_at_T_fus(dCp):
    assert float(liquidus_temperature(0, 500, 3e4, dCp)) == pytest.approx(500, rel=1e-15)
    assert liquidus_temperature(np.zeros((2, 3)), 500, 3e4, dCp).shape == (2, 3)
    assert liquidus_temperature(0, 500, 3e4, dCp, excess=[1, 2]).shape == (2,)
    assert liquidus_temperature([], 500, 3e4, dCp).shape == (0,)


@pytest.mark.parametrize("gap", [1e-2, 1e-5, 1e-9])
def test_solutions_end_where_the_enthalpy_of_fusion_does(gap):
    dCp = HeatCapacity.constant(100)
    lowest = 2e4 / R * (1 / 400 - 1 / 200) + 100 / R * (1 - np.log(2))  # eqn 6 at 200 K, where ΔH = 0
    found, lost = liquidus_temperature([lowest + gap, lowest - gap], 400, 2e4, dCp, strict=False)
    assert found > 200
    assert ln_activity(found, 400, 2e4, dCp) == pytest.approx(lowest + gap, abs=1e-12)
    assert np.isnan(lost)
    with pytest.raises(FitError, match=r"falls to zero near (200|199\.\d) K"):
        liquidus_temperature(lowest - gap, 400, 2e4, dCp)


def test_of_several_solutions_the_one_nearest_T_fus_is_taken():
    dCp = HeatCapacity.in_depression({0: 400, 1: -3})  # ΔH is negative from 433 to 300 K
    ln_a = ln_activity(450, 500, 2e4, dCp)
    assert ln_activity(200, 500, 2e4, dCp) < ln_a < ln_activity(300, 500, 2e4, dCp)
    assert liquidus_temperature(ln_a, 500, 2e4, dCp) == pytest.approx(450)


def test_a_table_bounds_the_solution():
    dCp = HeatCapacity.table([450, 500], [10, 10])
    with pytest.raises(FitError, match="covers 450 to 500 K"):
        liquidus_temperature(-2, 500, 3e4, dCp)
    assert list(np.isnan(liquidus_temperature([-0.1, -2], 500, 3e4, dCp, strict=False))) == [False, True]
    constant = liquidus_temperature(-2, 500, 3e4, HeatCapacity.constant(10))
    assert liquidus_temperature(-2, 500, 3e4, dCp.extended()) == pytest.approx(constant, rel=1e-14)


@pytest.mark.parametrize("dCp", FORMS[:2])
@pytest.mark.parametrize(
    ("ln_a", "dH", "excess", "reason"),
    [(-0.1, -3e4, 0, "positive"), (-np.inf, 3e4, 0, "finite"), (-0.1, 3e4, -5e4, "excess")],
)
def test_strict_says_why(dCp, ln_a, dH, excess, reason):
    with pytest.raises(FitError, match=reason):
        liquidus_temperature(ln_a, 500, dH, dCp, excess=excess)


@pytest.mark.parametrize("dCp", FORMS)
@pytest.mark.parametrize(("T_fus", "dH"), [(500, -3e4), (500, 0), (500, 1e300), (-5, 3e4), (np.nan, 3e4)])
def test_a_fit_can_pass_through_nonsense_without_warnings(dCp, T_fus, dH):
    ln_a = np.array([-690, -0.5, 0, 50, np.nan])
    T = liquidus_temperature(ln_a, T_fus, dH, dCp, strict=False)
    assert T.shape == (5,)
    if dCp is None:
        assert T[1] == pytest.approx(dH / (dH / T_fus + R / 2), nan_ok=True)
