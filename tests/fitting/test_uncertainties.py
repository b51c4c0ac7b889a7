"""Errors and intervals against the textbook formulas for a straight line."""

import numpy as np
import pytest
from scipy import stats

from fitkit.fitting import Parameter, Problem, Sample, combine, fit
from fitkit.fitting.diagnostics import diagnose
from fitkit.records import Known

X = np.linspace(0.1, 0.9, 9)
NOISE = np.array([0.3, -0.4, 0.1, 0.5, -0.2, -0.3, 0.4, -0.5, 0.1])
Y = 300 + 20 * X + NOISE
REFERENCE = stats.linregress(X, Y)
SPREAD = np.sqrt(np.sum((X - X.mean()) ** 2))


def line(y=Y, x=X, fixed=None, **stated):
    free = {name: Parameter(start) for name, start in (("a", 250.0), ("b", 1.0)) if name not in (fixed or {})}
    sample = Sample.of(x, y, **{name: np.full(len(x), u) for name, u in stated.items()})
    return fit(Problem(sample, lambda x, v: v["a"] + v["b"] * x, free, fixed or {}))


def error_of(result, name="b"):
    return result.standard_error(result.estimate(name))


def test_without_stated_uncertainties_the_interval_is_students():
    width = stats.t.ppf(0.975, 7) * REFERENCE.stderr
    assert error_of(line()) == pytest.approx(REFERENCE.stderr)
    assert line().parameter_interval("b") == pytest.approx(
        REFERENCE.slope + np.array([-width, width]), rel=1e-3
    )


def test_generous_stated_uncertainties_are_kept():
    result = line(u_T=2.0)
    assert error_of(result) == pytest.approx(2 / SPREAD)
    assert result.half_width(result.estimate("b")) == pytest.approx(1.959964 * 2 / SPREAD)
    assert not diagnose(result).excess_scatter


def test_stated_uncertainties_below_the_scatter_are_scaled_and_rejected():
    result = line(u_T=0.05)
    assert error_of(result) == pytest.approx(REFERENCE.stderr)
    assert diagnose(result).excess_scatter


def test_uncertainty_in_x_enters_through_the_slope():
    assert error_of(line(u_T=0.6, u_x=0.04)) == pytest.approx(np.hypot(0.6, 0.04 * REFERENCE.slope) / SPREAD)


def test_an_uncertain_known_moves_the_parameters_that_make_up_for_it():
    exact, uncertain = (error_of(line(fixed={"a": Known(300.0, u)})) for u in (0.0, 0.5))
    assert uncertain == pytest.approx(np.hypot(exact, 0.5 * X.sum() / (X @ X)))


def test_derived_values_and_the_band_carry_the_covariance():
    result = line()
    at_the_mean = combine(lambda a, b: a + 0.5 * b, result.estimate("a"), result.estimate("b"))
    error = REFERENCE.stderr * SPREAD / 3
    curve, low, _ = result.band(lambda v: v["a"] + v["b"] * np.array([0.5]))
    assert result.standard_error(at_the_mean) == pytest.approx(error)
    assert (curve - low)[0] == pytest.approx(stats.t.ppf(0.975, 7) * error)
    assert result.correlations()["a", "b"] == pytest.approx(-X.sum() / np.sqrt(9 * X @ X))


def test_the_profile_of_an_inverse_slope_is_the_inverse_of_the_slopes_interval():
    free = {"a": Parameter(300.0), "c": Parameter(0.1, reciprocal=True)}
    result = fit(Problem(Sample.of(X, Y), lambda x, v: v["a"] + x / v["c"], free))
    width = stats.t.ppf(0.975, 7) * REFERENCE.stderr
    assert result.parameter_interval("c") == pytest.approx(
        1 / (REFERENCE.slope + np.array([width, -width])), rel=1e-3
    )

    level = fit(Problem(Sample.of(X, 300 + NOISE), result.problem.curve, free))
    low, high = level.parameter_interval("c")
    assert high is None
    assert 1 / low == pytest.approx(REFERENCE.slope - 20 + width, rel=1e-2)


def test_a_parameter_without_effect_costs_only_its_own_error():
    free = {"a": Parameter(250.0), "b": Parameter(1.0), "idle": Parameter(1.0)}
    result = fit(Problem(Sample.of(X, Y), lambda x, v: v["a"] + v["b"] * x, free))
    assert error_of(result, "idle") is None
    assert error_of(result) == pytest.approx(REFERENCE.stderr * np.sqrt(7 / 6))


def test_diagnostics_tell_an_outlier_from_a_trend():
    clean, mistyped, bent = (
        diagnose(line(Y + fault)) for fault in (0, 6.0 * (X[3] == X), 60 * (X - 0.5) ** 2)
    )
    assert (clean.outliers, clean.trend) == ((), False)
    assert (mistyped.outliers, mistyped.trend) == ((3,), False)
    assert (bent.outliers, bent.trend) == ((), True)


def test_outliers_that_hide_one_another_are_all_found():
    x = np.linspace(0, 1, 30)
    y = 300 + 20 * x + np.random.default_rng(1).normal(0, 0.1, 30)
    y[[4, 11, 12, 20, 25]] -= 5
    assert diagnose(line(y, x)).outliers == (4, 11, 12, 20, 25)


def test_replicates_reveal_a_lack_of_fit_that_has_no_smooth_pattern():
    x, repeat = np.repeat(X, 2), np.tile([0.02, -0.02], 9)
    assert diagnose(line(np.repeat(Y, 2) + repeat, x)).lack_of_fit
    assert not diagnose(line(np.repeat(Y, 2) + 30 * repeat, x)).lack_of_fit
