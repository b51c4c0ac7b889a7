import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import quad

from fitkit.base.errors import FitError, InputError
from fitkit.base.units import R
from fitkit.calc import KINDS, calculate
from fitkit.thermo import HeatCapacity

# After Naylor, as Koštenská quotes it.
CAF2 = {"T_fus_beta": 1691, "dH_fus_beta": "7100 cal/mol", "T_tr": 1424, "dH_tr": "1140 cal/mol"}
CAF2_CP = {
    "Cp_liquid": "23.88 cal/mol/K",
    "Cp_beta": "25.81 + 2.5e-3*T cal/mol/K",
    "Cp_alpha": "14.30 + 7.28e-3*T + 4.69e5*T^-2 cal/mol/K",
}
SOLID = {"T_fus": 400, "dH_fus": 2e4}
COMPOUND = {"T_fus": 1700, "dH_fus": 58800}  # the model system of Galová et al.
INPUTS = {
    "polymorph": CAF2 | CAF2_CP | {"T_tr": "1424+-3"},
    "activity": SOLID | {"dCp": "5 + 0.1*(Tf-T) +- 2", "a": "0.2:1:0.2"},
    "dissociation": COMPOUND | {"b0": "0.5+-0.01", "x_Z": "0.6:1:0.1"},
    "heat": {"Cp": "30 + 0.01*T", "T1": "300+-1", "dS": "-10:10:5", "n": 2},
    "reaction": {"dH_298": "-50+-1 kJ/mol", "dS_298": -20, "dCp": "10 - 1e5/T^2", "T": "300:3000:900"},
}


def values(kind, given):
    return {name: quantity.value for name, quantity in calculate(kind, given).rows[0].items()}


def codes(kind, given):
    return [warning.code for warning in calculate(kind, given).warnings]


def test_caf2():
    plain, full = values("polymorph", CAF2), values("polymorph", CAF2 | CAF2_CP)
    assert (plain["T_fus_alpha"], plain["dH_fus_alpha"] / 4.184) == pytest.approx((1648.24, 8240), abs=0.005)
    assert (full["T_fus_alpha"], full["dH_fus_alpha"] / 4.184) == pytest.approx((1636.71, 9420.1), abs=0.005)
    assert (plain["a_Q"], full["a_Q"]) == pytest.approx((0.6729, 0.6422), abs=5e-5)
    assert codes("polymorph", CAF2) == ["heat_capacity_ignored"]
    assert codes("polymorph", CAF2 | CAF2_CP) == []


def test_activity_both_ways_by_eqn_6():
    ln_a = 2e4 / R * (1 / 400 - 1 / 320) + 30 / R * (0.25 - np.log(1.25))
    assert values("activity", SOLID | {"dCp": 30, "T": 320})["a"] == pytest.approx(np.exp(ln_a), rel=1e-12)
    for given in ({"a": np.exp(ln_a)}, {"ln_a": ln_a}):
        assert values("activity", SOLID | {"dCp": 30} | given)["T"] == pytest.approx(320, rel=1e-12)


def test_dissociation_by_eqns_2_to_7_and_23():
    x, K, r0 = 0.8, 1 / 3, 58800 / (R * 1700**2)
    b = (x - 1) / (2 * x) + np.sqrt(((x - 1) / (2 * x)) ** 2 + K / (1 + K) / x)
    T = 1 / (1 / 1700 - R / 58800 * np.log(3 * x * (1 - b) / (1 + x * b)))
    expected = COMPOUND | {"b0": 0.5, "r0": r0, "K_diss": K, "x_Z": x, "b": b, "T": T}
    for given in ({"b0": 0.5}, {"r0": r0}):
        assert values("dissociation", COMPOUND | {"x_Z": x} | given) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("name", ["T2", "dH", "dS"])
def test_heat_from_any_one_of_three(name):
    dH, dS = 30 * 300 + 0.005 * (600**2 - 300**2), 30 * np.log(2) + 3
    expected = {"T2": 600, "dH": 2 * dH, "dS": 2 * dS, "Cp_mean_H": dH / 300, "Cp_mean_S": dS / np.log(2)}
    row = calculate("heat", {"Cp": "30 + 0.01*T", "T1": 300, "n": 2, name: expected[name]}).rows[0]
    assert {each: row[each].value for each in expected} == pytest.approx(expected)
    assert (row["dH"].unit, row["dS"].unit, row[name].origin) == ("J", "J/K", "known")


@pytest.mark.parametrize(("dH", "T2"), [("3 kJ", 350), ("3 kJ/mol", 400), ("30 J/g", 400)])
def test_the_unit_says_whether_heat_is_for_the_whole_amount(dH, T2):
    assert values("heat", {"Cp": 30, "T1": 300, "n": 2, "M": 100, "dH": dH})["T2"] == pytest.approx(T2)


def test_the_mean_over_no_interval_is_Cp():
    row = values("heat", {"Cp": "0.1*T", "T1": 300, "dH": 0})
    assert (row["T2"], row["Cp_mean_H"], row["Cp_mean_S"]) == pytest.approx((300, 30, 30))


def test_reaction_against_kirchhoffs_law():
    for row in calculate("reaction", INPUTS["reaction"]).rows:
        T = row["T"].value
        dH = -5e4 + quad(lambda s: 10 - 1e5 / s**2, 298.15, T)[0]
        dS = -20 + quad(lambda s: 10 / s - 1e5 / s**3, 298.15, T)[0]
        assert row["dG"].value == pytest.approx(dH - T * dS)
        assert row["dG"].value == pytest.approx(
            -5e4 + T * (20 - 10 * row["M0"].value + 1e5 * row["M_minus2"].value)
        )
        assert 10 ** row["lg_K"].value == pytest.approx(np.exp(dS / R - dH / (R * T)))
        assert row["dG"].stderr == pytest.approx(1000)


def test_uncertainties_against_derivatives_by_hand():
    row = calculate(
        "activity", {"T_fus": "400+-0.5", "dH_fus": "20+-0.3 kJ/mol", "dCp": "0+-10", "T": "320+-0.2"}
    ).rows[0]
    parts = [2e4 / 400**2 * 0.5, 300 * (1 / 320 - 1 / 400), 10 * (0.25 - np.log(1.25)), 2e4 / 320**2 * 0.2]
    ln_a, stderr = 2e4 / R * (1 / 400 - 1 / 320), np.linalg.norm(parts) / R
    assert (row["ln_a"].stderr, row["a"].stderr) == pytest.approx((stderr, stderr * np.exp(ln_a)), rel=1e-6)
    assert row["a"].ci95 == pytest.approx(np.exp(ln_a + np.array([-1, 1]) * 1.959964 * stderr), rel=1e-6)


def test_the_interval_against_a_simulation():
    rng = np.random.default_rng(1)
    T_beta, dH_beta, T_tr, dH_tr = rng.normal([1691, 29700, 1424, 4770], [5, 400, 10, 300], (100_000, 4)).T
    simulated = (dH_beta + dH_tr) / (dH_beta / T_beta + dH_tr / T_tr)
    given = {"T_fus_beta": (1691, 5), "dH_fus_beta": (29700, 400), "T_tr": (1424, 10), "dH_tr": (4770, 300)}
    interval = calculate("polymorph", given).rows[0]["T_fus_alpha"].ci95
    assert interval == pytest.approx(np.percentile(simulated, [2.5, 97.5]), abs=0.2)


def test_an_uncertain_input_at_the_end_of_a_table():
    Cp = HeatCapacity.table([300, 400], [30, 30])
    assert calculate("heat", {"Cp": Cp, "T1": 300, "T2": "400+-1"}).rows[0]["dH"].stderr == pytest.approx(30)


def test_a_result_that_ends_within_the_uncertainty_has_no_bound_there():
    K = calculate("dissociation", COMPOUND | {"b0": "0.95+-0.04"}).rows[0]["K_diss"]
    assert K.poorly_determined
    assert K.ci95[1] is None
    rows = calculate("activity", SOLID | {"dCp": "100+-5", "a": "0.1:0.9:0.4"}).rows
    assert [row["T"].poorly_determined for row in rows] == [True, False, False]


@pytest.mark.parametrize("kind", KINDS)
def test_json(kind):
    calculation = calculate(kind, INPUTS[kind])
    documents = json.loads(json.dumps(calculation.to_json(), allow_nan=False))
    assert isinstance(documents, list) == bool(calculation.swept)
    for document in documents if calculation.swept else [documents]:
        assert (document["schema"], document["warnings"]) == (1, [])
        assert document["quantities"].keys() > INPUTS[kind].keys()
        for name, quantity in document["quantities"].items():
            assert quantity["origin"] == ("known" if name in INPUTS[kind] else "derived")
            assert quantity["ci95"][0] <= quantity["value"] <= quantity["ci95"][1]
            assert quantity["unit"] and quantity["stderr"] >= 0


def test_any_number_can_be_the_range():
    rows = calculate("heat", {"Cp": 30, "T1": "300:320:10", "T2": 400}).rows
    assert [row["dH"].value for row in rows] == pytest.approx([3000, 2700, 2400])
    assert len(calculate("reaction", {"T": "300:3000:20"}).rows) == 136


@pytest.mark.parametrize(
    ("kind", "given", "code"),
    [
        ("activity", SOLID | {"T": 420}, "unphysical"),
        ("activity", SOLID | {"T": 150, "dCp": 100}, "unphysical"),
        ("activity", SOLID | {"T": "300+-30"}, "poorly_determined"),
        ("dissociation", COMPOUND | {"r0": 0.01}, "unphysical"),
        ("dissociation", COMPOUND | {"b0": 1}, "poorly_determined"),
        ("heat", {"Cp": "30 - 0.05*T", "T1": 300, "T2": 900}, "unphysical"),
        ("heat", {"Cp": 30, "T1": 300, "dH": "3 kJ"}, "assumed_unit"),
        ("polymorph", CAF2 | CAF2_CP | {"Cp_alpha": "180"}, "unphysical"),
        ("reaction", {"dH_298": -92.2, "dS_298": -198, "T": 500}, "suspect_unit"),
    ],
)
def test_warnings(kind, given, code):
    assert codes(kind, given) == [code]
    json.dumps(calculate(kind, given).to_json(), allow_nan=False)


@pytest.mark.parametrize(
    ("kind", "given", "error", "reason"),
    [
        ("activty", {}, InputError, "Did you mean activity"),
        ("activity", {"Tfus": 400}, InputError, "Did you mean T_fus"),
        ("activity", {"T": 300}, InputError, "needs T_fus, dH_fus"),
        ("activity", SOLID | {"T": 300, "a": 0.5}, InputError, "exactly one of"),
        ("activity", SOLID | {"T": "300:310:5", "T_fus": "400:410:5"}, InputError, "takes one"),
        ("activity", SOLID | {"T": 300, "dH_fus": "literature"}, InputError, "fitkit lookup"),
        ("activity", SOLID | {"a": 1e-6, "dCp": 100}, FitError, "falls to zero"),
        ("polymorph", CAF2 | {"Cp_beta": 100}, InputError, "lacks Cp_liquid, Cp_alpha"),
        ("polymorph", CAF2 | {"T_tr": "1600:1800:100"}, InputError, "At T_tr = 1700"),
        ("heat", {"Cp": 30, "T1": 300, "dH": -1e5}, FitError, "No final temperature"),
        ("heat", {"Cp": "30 - 0.05*T", "T1": 300, "dH": 1e5}, FitError, "No final temperature"),
        (
            "heat",
            {"Cp": HeatCapacity.table([300, 400], [30, 30]), "T1": 300, "dH": 6000},
            FitError,
            "500 K is needed",
        ),
        ("reaction", {"dH_298": 1e4, "dS_298": 1, "dCp": "(Tf-T)", "T": 500}, InputError, "no melting point"),
    ],
)
def test_errors(kind, given, error, reason):
    with pytest.raises(error, match=reason):
        calculate(kind, given)


def test_no_heavy_library_is_loaded():
    script = (
        "import sys; from fitkit.calc import calculate\n"
        f"for kind, given in {INPUTS!r}.items(): calculate(kind, given)\n"
        "print(sorted({'lmfit', 'pandas', 'matplotlib', 'scipy', 'chemicals'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], text=True).strip() == "[]"
