from pathlib import Path

import pytest

from fitkit.base.errors import InputError
from fitkit.literature import Library

SAMPLES = Path(__file__).parents[1] / "samples"
HEADER = "substance,quantity,value,uncertainty,unit,source\n"
ENTRY = '[[entry]]\nsubstance = "naphthalene"\n'


def written(folder, name, text, encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return folder / name


@pytest.mark.parametrize("name", ["literature-v1.toml", "literature-v1.xlsx"])
def test_version_1_opens_whole(name):
    library = Library([SAMPLES / name], builtin=False)
    found = library.lookup("91-20-3").quantities
    assert (found["T_fus"].value, found["T_fus"].stderr) == pytest.approx((353.45, 0.1))
    assert (found["dH_fus"].value, found["dH_fus"].stderr) == pytest.approx((19100, 150))
    assert found["dH_fus"].source == "test values, run 1"
    assert library.known("dCp", "B", ("A", "naphthalene")).heat_capacity(300.0) == pytest.approx(13)
    assert library.known("b0", "A2B", ("phenol", "urea")).value == 0.4
    assert library.lookup("Adduct 7B").quantities["b0"].source == "test values, run 2"
    with pytest.raises(InputError, match="no b0"):
        library.known("b0", "AB2", ("phenol", "urea"))
    assert not library.lookup("biphenyl").quantities


def test_earlier_files_come_first_and_the_handbook_fills_the_rest(tmp_path):
    first = written(tmp_path, "first.toml", ENTRY + 'dH_fus = "19.2 kJ/mol"')
    second = written(tmp_path, "second.toml", ENTRY + 'dH_fus = "18 kJ/mol"\nT_tr = 200')
    found = Library([first, second]).lookup("naphthalene").quantities
    assert {name: (q.value, q.source[:5]) for name, q in found.items()} == {
        "T_fus": (353.37, "CRC H"),
        "dH_fus": (19200, "first"),
        "T_tr": (200, "secon"),
    }


def test_cobalt_is_not_carbon_monoxide(tmp_path):
    path = written(tmp_path, "own.csv", HEADER + "CO,T_fus,68,,K,x")
    assert Library([path]).lookup("Co").quantities["T_fus"].value > 1700


@pytest.mark.parametrize(
    ("row", "value", "uncertainty"),
    [
        ("naphthalene,dH_fus,148,1,J/g,x", 148 * 128.17, 128.17),
        ("naphthalene,dH_fus,4.5,2 %,kcal/mol,x", 18828, 376.56),
        ('naphthalene,DH_FUS_BETA,"19,1 ± 0,2",,kJ/mol,x', 19100, 200),
    ],
)
def test_units_and_uncertainties_in_a_table(tmp_path, row, value, uncertainty):
    found = Library([written(tmp_path, "own.csv", HEADER + row)]).lookup("naphthalene").quantities["dH_fus"]
    assert (found.value, found.stderr) == pytest.approx((value, uncertainty), rel=1e-4)


def test_a_column_of_the_users_own_is_passed_over(tmp_path):
    path = written(tmp_path, "own.csv", "version,1\nshelf," + HEADER + "7,urea,T_fus,133,,C,x")
    assert Library([path]).lookup("urea").quantities["T_fus"].value == pytest.approx(406.15)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_toml_as_windows_saves_it(tmp_path, encoding):
    path = written(tmp_path, "own.toml", ENTRY + 'T_fus = "80 °C"', encoding)
    assert Library([path]).lookup("naphthalene").quantities["T_fus"].value == pytest.approx(353.15)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.toml", "version = 2", "version 2"),
        ("a.toml", "", "no literature values"),
        ("a.toml", "[naphthalene]\nT_fus = 353", r"\[\[entry\]\]"),
        ("a.toml", ENTRY + "T_fus = 353 K", "line 3"),
        ("a.toml", ENTRY + "Hfus = 19010", "entry 1: 'Hfus'"),
        ("a.toml", ENTRY + "dH_fus = 19.01", "entry 1.*kJ/mol"),
        ("a.toml", ENTRY + "dH_fus = true", "entry 1"),
        ("a.toml", ENTRY + 'b0 = 0.5\nratio = "1:1"', "two components"),
        ("a.toml", ENTRY, "no value"),
        ("a.toml", "[[entry]]\nT_fus = 353", "not named"),
        ("a.csv", "version,2\n" + HEADER, "version 2"),
        ("a.csv", "x,T\n1,353", "no literature values"),
        ("a.csv", "substance,quantity,value,units\nurea,T_fus,133,C", "'units'"),
        ("a.csv", HEADER + "urea,T_fus,,,K,x", "line 2: the value is missing"),
        ("a.csv", HEADER + "urea,T_fus,133,,kJ,x", "line 2.*unit"),
    ],
)
def test_a_bad_file_gets_its_cause_and_place(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        Library([written(tmp_path, name, text)])


@pytest.mark.parametrize("name", ["gone.toml", "gone.xlsx"])
def test_a_missing_file_is_named(tmp_path, name):
    with pytest.raises(InputError, match=name):
        Library([tmp_path / name])
