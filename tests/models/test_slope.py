import numpy as np
import pytest
from scipy.optimize import brentq

import fitkit
from benchmarks.simulation import R, codes, component_curve, fit_points
from fitkit.base.errors import FitError, InputError
from fitkit.records import Known
from fitkit.thermo import HeatCapacity
from tests.models.support import is_flagged, noise, notice, points, values

X = np.linspace(0.5, 1, 12)
T = component_curve(X, 353.4, 19000)


def slope(x, T, known=None, **options):
    return fit_points(x, T, known, model="slope", **options)


@pytest.mark.parametrize("mirrored", [False, True])
def test_naphthalene_is_found_in_the_whole_eutectic(published, mirrored):
    """The expected values are from an independent least-squares calculation on Lee and Warner's points."""
    x, T = points(published, "naphthalene-biphenyl")
    result = slope(1 - x if mirrored else x, T, solid="A" if mirrored else "B")
    found = {name: (q.value, q.stderr) for name, q in result.quantities.items()}
    assert (result.points.used == (x >= 0.447)).all()
    assert found["dH_fus"] == pytest.approx((18368, 100), abs=0.5)
    assert found["T_fus"] == pytest.approx((353.42, 0.18), abs=0.005)
    assert found["dH_fus_limit"] == pytest.approx((18917, 572), abs=0.5)
    assert found["dH_fus_ols"][0] == pytest.approx(18340, abs=0.5)
    assert result.quantities["dH_fus"].ci95 == pytest.approx((18147.7, 18588.4), abs=0.05)
    assert result.quantities["k_st"].origin == "assumed"


def test_sodium_chloride_brings_nearly_two_particles(published):
    known = {"dH_fus": 6010, "T_fus": "273.15 K"}
    result = fitkit.fit(published / "water-nacl.csv", components=("water", "NaCl"), known=known)
    assert result["k_st"].value == pytest.approx(1.84, abs=0.005)


@pytest.mark.parametrize("x", [X, 1 - X])
def test_exact_points_give_back_their_parameters(x):
    result = slope(x, T)
    expected = {"T_fus": 353.4, "dS_fus": 19000 / 353.4} | dict.fromkeys(
        ["dH_fus", "dH_fus_ols", "dH_fus_limit"], 19000
    )
    assert values(result, expected) == pytest.approx(expected, rel=1e-6)
    assert not result.warnings


def test_the_slope_fixes_only_the_ratio_of_enthalpy_and_factor():
    assert values(slope(X, T, {"k_st": 2}))["dH_fus"] == pytest.approx(38000)
    assert values(slope(X, T, {"dH_fus": 28500}))["k_st"] == pytest.approx(1.5)
    assert slope(X, T, {"k_st": Known(2, 0.1)}).quantities["dH_fus"].stderr == pytest.approx(1900, rel=1e-4)


def test_the_limiting_law_is_flagged_only_far_from_the_pure_solid():
    assert "limiting_law" in codes(slope(X, T, {"k_st": 2}))
    assert "limiting_law" not in codes(slope(X[-3:], T[-3:], {"k_st": 2}))


def test_the_cryometric_limit_sees_through_a_hidden_excess_term():
    result = slope(X, component_curve(X, 353.4, 19000, L0=1000))
    assert values(result)["dH_fus_limit"] == pytest.approx(19000, rel=1e-6)
    assert "dH_fus" in notice(result, "systematic_residuals").quantities


def with_constant_heat_capacity(dCp):
    def ln_a(T):  # Horsák and Sláma, eqn 6
        return 19000 / R * (1 / 353.4 - 1 / T) + dCp / R * (353.4 / T - 1 - np.log(353.4 / T))

    return np.array([brentq(lambda T, x=x: ln_a(T) - np.log(x), 250, 360, xtol=1e-13) for x in X])


def test_a_heat_capacity_is_used_and_its_effect_shown():
    T = with_constant_heat_capacity(40)
    result = slope(X, T, {"dCp": Known(0.0, heat_capacity=HeatCapacity.constant(40))})
    assert values(result, ["T_fus", "dH_fus"]) == pytest.approx({"T_fus": 353.4, "dH_fus": 19000}, rel=1e-6)
    (table,) = result.tables
    assert table.rows[0][3] == pytest.approx(100 * (19000 / values(slope(X, T))["dH_fus"] - 1))


def test_the_uncertainty_of_a_heat_capacity_is_propagated():
    def enthalpy(dCp, u=0.0):
        known = {"dCp": Known(0.0, u, heat_capacity=HeatCapacity.constant(dCp))}
        return slope(X, with_constant_heat_capacity(40), known).quantities["dH_fus"]

    assert enthalpy(40, 2).stderr == pytest.approx((enthalpy(42).value - enthalpy(38).value) / 2, rel=1e-3)


def test_a_table_is_not_extrapolated_in_silence():
    def up_to(T_last):
        table = HeatCapacity.table([300, T_last], [40, 40])
        return slope(X, with_constant_heat_capacity(40), {"dCp": Known(0.0, heat_capacity=table)})

    assert not up_to(360).warnings
    assert codes(up_to(353)) == {"extrapolated"}
    with pytest.raises(FitError, match="covers 300 to 340 K"):
        up_to(340)


def test_a_mistyped_point_is_named_and_kept():
    result = slope(X, T + noise(12, 0.1) - 9 * (X[5] == X))
    assert notice(result, "outlier").rows == (7,)
    assert result.points.used.all()


def test_a_slope_lost_in_the_noise_is_not_a_result():
    x = np.linspace(0.995, 1, 6)
    enthalpy = slope(
        x, component_curve(x, 353.4, 19000) + np.array([-0.3, 0.4, -0.4, 0.3, -0.3, 0.2])
    ).quantities["dH_fus"]
    assert enthalpy.poorly_determined
    assert (enthalpy.stderr, enthalpy.ci95[1]) == (None, None)


@pytest.mark.parametrize("solid", "AB")
@pytest.mark.parametrize("count", [26, 32])
def test_solid_solutions_give_no_unflagged_enthalpy(published, solid, count):
    x, T = points(published, "nano3-kno3")[:, :count]
    assert is_flagged(slope(x, T, solid=solid), "dH_fus")


@pytest.mark.parametrize(
    ("x", "T", "options", "error", "words"),
    [
        (X[:2], T[:2], {}, FitError, "Too few points"),
        (X[:0], T[:0], {}, FitError, "Too few points"),
        (np.full(5, 0.8), T[:5], {}, FitError, "one composition"),
        (X, np.full(12, 300.0), {}, FitError, "same T"),
        (X, T, {"solid": "A"}, FitError, "wrong way"),
        (X, T, {"solid": "benzene"}, InputError, "neither component"),
        (X, T, {"known": {"b0": 0.5}}, InputError, "not a value of the slope model"),
        (X, T, {"compounds": ((1, 1),)}, InputError, "no meaning"),
        (np.r_[0, 0.1, 0.2, 0.3, X], np.r_[342, 336.7, 331, 323.5, T], {}, InputError, "--solid"),
    ],
)
def test_what_cannot_be_fitted_is_explained(x, T, options, error, words):
    with pytest.raises(error, match=words):
        slope(x, T, **options)


def test_a_column_of_solids_chooses_the_points(published):
    result = fitkit.fit(
        published / "tetracosane-indole.csv", model="slope", solid="tetracosane", no_literature=True
    )
    assert result.points["used"].tolist() == [True] * 6 + [False] * 4


def test_depressions_share_the_error_of_the_melting_point_they_are_counted_from(published):
    def factor(T_fus):
        known = {"dH_fus": 6010, "T_fus": T_fus}
        return fitkit.fit(published / "water-nacl.csv", components=("water", "NaCl"), known=known)["k_st"]

    exact = factor("273.15 K")
    # k_St goes as 1/T_fus² for given depressions.
    expected = np.hypot(exact.stderr, exact.value * 2 * 0.5 / 273.15)
    assert factor("273.15+-0.5 K").stderr == pytest.approx(expected, rel=0.01)


def test_a_known_may_name_the_solid_that_is_fitted():
    assert slope(X, T, {"B.T_fus": 353.4}).quantities["T_fus"].origin == "known"
    with pytest.raises(InputError, match="but this fit is of B"):
        slope(X, T, {"A.T_fus": 342.0})


def test_replicates_of_one_dilute_solution_are_the_solvents():
    x, T = (
        np.full(4, 0.02),
        component_curve(0.98, 273.15, 6010, k_st=2) + np.array([0.01, -0.01, 0.02, -0.02]),
    )
    assert values(slope(x, T, {"T_fus": 273.15, "dH_fus": 6010}))["k_st"] == pytest.approx(2)


def test_a_known_that_is_off_within_its_uncertainty_is_no_pattern():
    T_noisy = T + noise(12, 0.05)
    assert not slope(X, T_noisy, {"T_fus": Known(354.0, 0.5)}).warnings
    assert slope(X, T_noisy, {"T_fus": Known(354.0, 0.05)}).warnings


def test_rows_pasted_twice_are_noticed():
    assert "duplicate_points" in codes(slope(np.tile(X, 2), np.tile(T + noise(12, 0.2), 2)))
