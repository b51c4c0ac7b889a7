import json
import subprocess
import sys

import chemicals
import pytest

from fitkit.base.errors import InputError
from fitkit.literature import Library
from fitkit.literature.handbook import handbook_values

CAL = 4.184
SALTS = ("LiF", "CaF2")


@pytest.mark.parametrize(
    ("name", "dH"),
    [("naphthalene", 19010), ("91-20-3", 19010), ("Biphenyl", 18570), ("H2O", 6010), ("cryolite", 114400)],
)
def test_lookup_by_name_formula_or_cas(name, dH):
    found = Library().lookup(name)
    assert found.quantities["dH_fus"].value == dH
    assert "CAS" in found.substance
    document = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert document["schema"] == 1
    assert all("CRC" in quantity["source"] for quantity in document["quantities"].values())


def test_values_are_those_that_chemicals_gives_for_its_crc_sources():
    from chemicals.phase_change import Hfus_data_CRC

    left_out = set()
    for cas in Hfus_data_CRC.index:
        values, notes = handbook_values(cas)
        T_fus = chemicals.Tm(cas, "CRC_INORG") or chemicals.Tm(cas, "CRC_ORG")
        for name, expected in (("T_fus", T_fus), ("dH_fus", None if notes else chemicals.Hfus(cas, "CRC"))):
            assert (values[name].value if name in values else None) == pytest.approx(expected), cas
        left_out |= {cas} if notes else set()
    # P and As2O3, whose two values are for different forms, and two enthalpies that cannot be right.
    assert left_out == {"7723-14-0", "1327-53-3", "7783-50-8", "7790-47-8"}


def test_an_estimate_is_never_offered():
    fluorenol = "1689-64-1"
    assert chemicals.Hfus(fluorenol, "JOBACK") > 0
    assert list(Library().lookup(fluorenol).quantities) == ["T_fus"]


@pytest.mark.parametrize(
    "name", ["A", "B", "sample 3", "C10H8", "DNB", "dinitrobenzene", "no such stuff", ""]
)
def test_a_doubtful_name_is_not_matched(name):
    with pytest.raises(InputError, match=r"\w"):
        Library().lookup(name)


def test_calcium_fluoride_keeps_one_sources_values_together():
    quantities = Library().lookup("CaF2").quantities
    expected = {"T_fus": 1691, "dH_fus": 7100 * CAL, "T_tr": 1424, "dH_tr": 1140 * CAL}
    assert {name: quantities[name].value for name in expected} == pytest.approx(expected)
    assert all("Naylor" in quantity.source for quantity in quantities.values())


@pytest.mark.parametrize("name", ["Na3FSO4", "Na3SO4F"])
def test_both_published_degrees_of_dissociation_are_shown(name):
    found = Library().lookup(name)
    assert found.quantities["b0"].value == 0.62
    assert any("0.73" in note for note in found.notes)


@pytest.mark.parametrize(
    ("name", "solid", "components", "value", "uncertainty"),
    [
        ("dH_fus", "B", ("A", "naphthalene"), 19010, 380.2),
        ("A.T_fus", None, ("water", "NaCl"), 273.15, 0.5),
        ("dH_fus_beta", "B", SALTS, 7100 * CAL, 142 * CAL),
        ("b0", "AB", ("NaF", "Na2SO4"), 0.62, 0.0124),
        ("b0", "AB", ("sodium sulfate", "sodium fluoride"), 0.62, 0.0124),
        ("b0", "B", ("NaF", "Na3FSO4"), 0.62, 0.0124),
        ("A3B.dH_fus", None, ("NaF", "AlF3"), 114400, 2288),
        ("dH_fus", "AB3", ("AlF3", "NaF"), 114400, 2288),
    ],
)
def test_known_from_the_literature(name, solid, components, value, uncertainty):
    known = Library().known(name, solid, components)
    assert (known.value, known.uncertainty) == pytest.approx((value, uncertainty))
    assert known.origin == "literature"
    assert known.source


@pytest.mark.parametrize(
    ("name", "calories"),
    [
        ("Cp_liquid", 23.88),
        ("Cp_alpha", 14.30 + 7.28 + 0.469),
        ("dCp", 23.88 - 25.81 - 2.5),
        ("B.dCp_alpha", 23.88 - 14.30 - 7.28 - 0.469),
    ],
)
def test_heat_capacities_from_the_literature(name, calories):
    known = Library().known(name, "B", SALTS)
    assert known.heat_capacity(1000.0) == pytest.approx(calories * CAL)
    assert known.uncertainty > 0


@pytest.mark.parametrize(
    ("name", "solid", "components", "message"),
    [
        ("dH_fus", "B", ("A", "B"), "--components"),
        ("dH_fus", None, SALTS, "A.dH_fus"),
        ("k_st", "B", SALTS, "give its value"),
        ("T_tr", "A", SALTS, "no T_tr on record for LiF"),
        ("dH_fus", "B", ("A", "sample 3"), "label"),
        ("b0", "A2B", ("NaF", "Na2SO4"), "2:1 compound"),
        # An adduct with the atoms of a xylene is no xylene.
        ("dH_fus", "AB", ("benzene", "ethylene"), "no dH_fus"),
    ],
)
def test_known_without_a_value_says_why(name, solid, components, message):
    with pytest.raises(InputError, match=message):
        Library().known(name, solid, components)


def test_unnamed_components_import_nothing_heavy():
    script = (
        "import sys; from fitkit.literature import Library;"
        "assert not Library().record('B').values;"
        "assert not {'chemicals', 'pandas'} & set(sys.modules);"
        "assert Library().record('naphthalene').values; assert 'pandas' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("typed", ["Cu2Mg", "12054-17-0"])
def test_a_vendors_code_is_never_shown_as_a_name(typed):
    assert Library().lookup(typed).substance == "Cu2Mg (CAS 12054-17-0)"
