from itertools import combinations

import numpy as np
import pytest

from benchmarks.simulation import (
    CAF2,
    CAL,
    caf2_curve,
    caf2_heat_capacities,
    codes,
    component_curve,
    fit_points,
)
from fitkit.base.errors import FitError, InputError
from tests.models.support import noise, notice, points, values

X = np.linspace(0.4, 1, 25)
T, T_WITH_CP = caf2_curve(X), caf2_curve(X, with_heat_capacities=True)
# Koštenská, eqns 3 and 4.
TRUTH = CAF2 | {"dH_fus_alpha": 8240 * CAL, "T_fus_alpha": 8240 / (7100 / 1691 + 1140 / 1424)}
SUBSETS = [
    subset
    for count in range(5)
    for subset in combinations(TRUTH, count)
    if not {"dH_fus_beta", "dH_tr", "dH_fus_alpha"} <= set(subset)
]


def kink(x, T, known=None, **options):
    return fit_points(x, T, known, model="polymorph", **options)


@pytest.mark.parametrize("known", SUBSETS, ids="+".join)
def test_any_subset_of_knowns_gives_back_the_rest(known):
    result = kink(1 - X if len(known) % 2 else X, T, {name: TRUTH[name] for name in known})
    assert values(result, TRUTH) == pytest.approx(TRUTH, rel=1e-6)
    assert values(result)["a_Q"] == pytest.approx(0.6729, abs=5e-5)
    assert {name for name, q in result.quantities.items() if q.origin == "known"} == set(known)


def test_the_factor_scales_the_enthalpies_and_separates_activity_from_composition():
    found = values(kink(np.sqrt(X), T, {"k_st": 2}))
    assert (found["dH_fus_alpha"], found["x_Q"] ** 2) == pytest.approx((TRUTH["dH_fus_alpha"], found["a_Q"]))


def test_with_the_papers_heat_capacities():
    result = kink(X, T_WITH_CP, caf2_heat_capacities())
    found = values(result)
    assert values(result, CAF2) == pytest.approx(CAF2, rel=1e-6)
    assert (found["T_fus_alpha"], found["dH_fus_alpha"] / CAL) == pytest.approx((1636.71, 9420.1), rel=5e-6)
    assert found["dH_fus_alpha_tangent"] / CAL == pytest.approx(8035, rel=0.002)
    assert codes(result) == {"tangents_disagree"}
    assert [table.name for table in result.tables] == ["dCp_effect"]


def test_a_wide_gap_without_heat_capacities_is_flagged():
    assert codes(kink(X, T + noise(25, 0.5, seed=2))) == {"heat_capacity_ignored"}


def test_heat_capacities_that_are_left_out_hide_the_kink():
    result = kink(X, T_WITH_CP + noise(25, 0.5))
    assert set(result.quantities) == {"T_fus_beta", "dH_fus_beta", "k_st"}
    assert "Cp" in notice(result, "no_kink").message
    assert "T_tr" in notice(result, "no_kink").message


@pytest.mark.parametrize(("L0", "L1"), [(0, 0), (4000, 0), (4000, 2000), (-6000, 0)])
@pytest.mark.parametrize("scatter", [0, 0.5])
def test_a_smooth_branch_has_no_kink(L0, L1, scatter):
    assert "no_kink" in codes(kink(X, component_curve(X, 1691, 29700, L0=L0, L1=L1) + noise(25, scatter)))


@pytest.mark.parametrize("known", [{}, {"T_tr": 321.6}])
@pytest.mark.parametrize("count", [6, 10])
def test_six_points_do_not_resolve_tetracosane(published, known, count):
    result = kink(*points(published, "tetracosane-indole")[:, :count], known, solid="A")
    assert "no_kink" in codes(result)
    assert "dH_fus_alpha" not in result.quantities


def test_both_forms_are_found_in_a_whole_eutectic():
    other = np.linspace(0, 0.15, 6)
    x = np.r_[other, np.linspace(0.25, 1, 25)]
    T = np.r_[component_curve(1 - other, 1121, 27000), caf2_curve(x[6:])]
    result = kink(x, T, solid="B")
    assert result.statistics.n == 25
    assert values(result, TRUTH) == pytest.approx(TRUTH, rel=1e-6)


@pytest.mark.parametrize(
    ("count", "known", "error", "words"),
    [
        (4, {}, FitError, "Too few points"),
        (25, {"T_tr": 1700, "T_fus_beta": 1691}, InputError, "must lie below"),
        (25, {"Cp_liquid": caf2_heat_capacities()["Cp_liquid"]}, InputError, "lacks Cp_beta and Cp_alpha"),
        (25, {"dH_fus_beta": 3e4, "dH_tr": 5e3, "dH_fus_alpha": 4e4}, InputError, "follows from the other"),
    ],
)
def test_what_cannot_be_fitted_is_explained(count, known, error, words):
    with pytest.raises(error, match=words):
        kink(X[:count], T[:count], known)
