import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.simulation import R, codes, compound_curve, fit_points
from fitkit.base.errors import FitError
from fitkit.records import Known
from fitkit.thermo import HeatCapacity
from tests.models.support import noise, notice, points, values

ENTHALPY = {"dH_fus": 58800}
Y = np.linspace(0.4, 0.6, 12)
T = compound_curve(np.minimum(Y, 1 - Y) / np.maximum(Y, 1 - Y), 1700, 58800, 0.5)


def top(x, T, known=ENTHALPY, **options):
    return fit_points(x, T, known, model="dissociation", **options)


def ln_ratio_by_extent(A, B, m, n, b0):
    """Solve Z ⇌ m A + n B for the moles of Z in a melt made of A and B moles of the components."""

    def fractions(A, B, Z):
        return np.array([A - m * Z, B - n * Z, Z]) / (A + B - (m + n - 1) * Z)

    def ln_quotient(a):
        return m * np.log(a[0]) + n * np.log(a[1]) - np.log(a[2])

    pure = fractions(m, n, 1 - b0)
    most = min(A / m, B / n) * (1 - 1e-12)
    Z = brentq(lambda Z: ln_quotient(fractions(A, B, Z)) - ln_quotient(pure), 1e-12, most, xtol=1e-16)
    return np.log(fractions(A, B, Z)[2] / pure[2])


@pytest.mark.parametrize(
    ("lowest", "by_eqn_27"),
    [(0.999, 0.49956), (0.99, 0.49566), (0.95, 0.47860), (0.9, 0.45800), (0.8, 0.41919), (0.7, 0.38350)],
)
@pytest.mark.parametrize("basis", ["compound", "additive", "left", "right"])
def test_the_parabola_is_low_and_the_full_curve_is_not(lowest, by_eqn_27, basis):
    """The paper's model compound; eqn 27's values are from an independent calculation."""
    x_Z = np.linspace(lowest, 1, 11)[:-1]
    x = {"compound": x_Z, "additive": 1 - x_Z, "left": x_Z / (1 + x_Z), "right": 1 / (1 + x_Z)}[basis]
    x_basis = "overall" if basis in ("left", "right") else "compound"
    result = top(x, compound_curve(x_Z, 1700, 58800, 0.5), ENTHALPY | {"T_fus": 1700}, x_basis=x_basis)
    assert values(result)["b0_parabola"] == pytest.approx(by_eqn_27, abs=6e-6)
    assert values(result)["b0"] == pytest.approx(0.5, rel=1e-6)
    assert codes(result) == {"parabola_bias"}


def test_what_follows_from_b0():
    expected = {"T_fus": 1700, "K_diss": 1 / 3, "b0_dH_fus": 29400}
    expected["T_fus_undissociated"] = 1 / (1 / 1700 + R * np.log(1 / 3) / 58800)
    assert values(top(Y, T), expected) == pytest.approx(expected, rel=1e-6)
    assert values(top(Y, T, {"b0": 0.5}))["dH_fus"] == pytest.approx(58800, rel=1e-6)


def test_narrower_windows_draw_the_parabola_toward_the_truth():
    by_window = [row[2].value for row in top(Y, T, ENTHALPY | {"T_fus": 1700}).tables[0].rows]
    assert len(by_window) > 3
    assert by_window == sorted(by_window)
    assert by_window[-1] < 0.5


def test_without_the_enthalpy_there_is_only_the_product():
    result = top(Y, T, {})
    assert set(result.quantities) == {"T_fus", "r0", "b0_dH_fus"}
    assert values(result)["b0_dH_fus"] == pytest.approx(29400, rel=1e-6)
    assert any("b₀ needs the compound's enthalpy" in statement for statement in result.statements)


@pytest.mark.parametrize("mirrored", [False, True])
def test_binol_is_found_in_its_whole_diagram(published, mirrored):
    x, T = points(published, "binol")
    result = top(1 - x if mirrored else x, T, {"dH_fus": 62400})
    found = {name: (q.value, q.stderr) for name, q in result.quantities.items()}
    assert result.statistics.n == 9
    assert found["b0"] == pytest.approx((1.14, 0.06), abs=0.005)
    assert found["T_fus"] == pytest.approx((488.88, 0.27), abs=0.005)
    assert found["b0_parabola"][0] == pytest.approx(0.452, abs=0.0005)
    assert codes(result) == {"b0_above_one", "parabola_bias"}
    # The printed 95 % interval excludes 1, so the warning must name the one that does not.
    assert result.quantities["b0"].ci95[0] > 1
    assert "99 % interval" in notice(result, "b0_above_one").message
    assert "K_diss" not in found


@pytest.mark.parametrize(("known", "name"), [({}, "b0_dH_fus"), ({"dH_fus": 30000}, "b0")])
def test_a_flat_top_gives_no_confident_number_and_says_what_it_would_take(published, known, name):
    result = top(*points(published, "naphthalene-dinitrobenzene"), known)
    assert result.quantities[name].poorly_determined
    assert result.quantities[name].ci95[1] is None
    assert "would need T to ±" in notice(result, "poorly_determined").message


def test_b0_far_above_one_is_unphysical_and_not_clipped():
    result = top(Y, T + noise(12, 0.2), {"dH_fus": 15000})
    assert values(result)["b0"] > 1.5
    assert "unphysical" in codes(result)


def test_a_maximum_off_the_composition_is_located():
    assert "x = 0.510" in notice(top(Y + 0.01, T + noise(12, 0.1)), "maximum_off_composition").message


@pytest.mark.parametrize(("m", "n"), [(3, 1), (1, 2), (2, 3)])
def test_other_formulas_in_both_bases(m, n):
    x_Z = np.linspace(0.6, 0.99, 9)
    A, B = m * x_Z + 1 - x_Z, n * x_Z
    ln_a = np.array([ln_ratio_by_extent(*amounts, m, n, 0.3) for amounts in zip(A, B, strict=True)])
    T = 1 / (1 / 1285 - R * ln_a / 107000)
    for x, x_basis in ((B / (A + B), "overall"), (x_Z, "compound")):
        result = top(x, T, {"dH_fus": 107000}, compounds=((m, n),), x_basis=x_basis)
        assert values(result, ["b0", "T_fus"]) == pytest.approx({"b0": 0.3, "T_fus": 1285}, rel=1e-6)
        assert "r0" not in result.quantities


def test_a_heat_capacity_is_used():
    def miss(T, y):
        ln_a = 58800 / R * (1 / 1700 - 1 / T) + 50 / R * (1700 / T - 1 - np.log(1700 / T))
        return ln_a - ln_ratio_by_extent(1 - y, y, 1, 1, 0.5)

    T = np.array([brentq(miss, 1500, 1701, args=(y,), xtol=1e-13) for y in Y])
    result = top(Y, T, ENTHALPY | {"dCp": Known(0.0, heat_capacity=HeatCapacity.constant(50))})
    assert values(result)["b0"] == pytest.approx(0.5, rel=1e-6)


@pytest.mark.parametrize(
    ("x", "T", "words"),
    [(Y[:2], T[:2], "Too few"), (np.full(4, 0.5), T[:4], "one composition"), (Y, 3400 - T, "wrong way")],
)
def test_what_cannot_be_fitted_is_explained(x, T, words):
    with pytest.raises(FitError, match=words):
        top(x, T)
