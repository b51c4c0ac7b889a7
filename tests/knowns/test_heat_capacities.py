import openpyxl
import pytest

from fitkit.base.errors import InputError
from fitkit.base.units import R
from fitkit.knowns import parse_known
from fitkit.records import Known
from fitkit.thermo import HeatCapacity

T, TF = 400.0, 500.0


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("25.81 + 2.5e-3*T + 4.69e5*T^-2 cal/mol/K", 4.184 * (25.81 + 2.5e-3 * T + 4.69e5 / T**2)),
        ("(25.81 + 2.5 × 10⁻³ T) gibbs mol⁻¹", 4.184 * (25.81 + 2.5e-3 * T)),
        ("25,81 − 2.5×10^-3·T J/(mol·K)", 25.81 - 2.5e-3 * T),
        ("1.2 + 0.01*(Tf-T)^2 R", R * (1.2 + 0.01 * (TF - T) ** 2)),
        ("R*(3.5 + 2e-3 T)", R * (3.5 + 2e-3 * T)),
        ("3R + 0.01*T*R", R * (3 + 0.01 * T)),
        ("2.5e-3T", 2.5e-3 * T),
        ("4.69e5/T^2", 4.69e5 / T**2),
        ("-T**-2 + T² + T^(-1/2) + 3/T + T^-0.5", -(T**-2) + T**2 + 2 * T**-0.5 + 3 / T),
        ("5 + -2*T + 3 - T", 8 - 3 * T),
        ("2(T - T_fus)^3", 2 * (T - TF) ** 3),
        ("30 + 6*(T/1000)^2 - 0.1/(T/1000)^2", 30 + 6 * 0.4**2 - 0.1 / 0.4**2),
        ("0.1*(T-273.15) + 1e-6*(T-298)^3", 0.1 * (T - 273.15) + 1e-6 * (T - 298) ** 3),
        ("1.5 J/g/K", 192),
        ("0.02 kJ K-1 mol-1", 20),
        (-1e-5, -1e-5),
        (0, 0),
        (HeatCapacity.polynomial({1: 2}), 2 * T),
        (Known(7.0), 7),
    ],
)
def test_handbook_spellings(raw, expected):
    known = parse_known("dCp", raw, molar_mass=lambda: 128.0)
    assert known.value == known.uncertainty == 0
    assert known.heat_capacity.anchored(TF)(T) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    ("raw", "value", "uncertainty"),
    [
        ("10+-2", 10, 2),
        ((10, 2), 10, 2),
        ("(10 ± 2) cal/mol/K", 41.84, 8.368),
        ("1 + 0.01*T +- 0.5 R", 5 * R, R / 2),
        ((HeatCapacity.constant(3), 1), 3, 1),
    ],
)
def test_the_uncertainty_is_that_of_a_constant_shift(raw, value, uncertainty):
    known = parse_known("A.dCp", raw)
    assert (known.heat_capacity(T), known.uncertainty) == pytest.approx((value, uncertainty))


def test_a_heat_capacity_reads_back_from_its_text():
    Cp = HeatCapacity.polynomial({0: -3, 1: 2e-7, -0.5: 4}) + HeatCapacity.in_depression({1: -1, 4: 1e-9})
    for each in (Cp, Cp.anchored(TF)):
        assert parse_known("dCp", str(each)).heat_capacity.anchored(TF)(T) == pytest.approx(
            Cp.anchored(TF)(T)
        )


@pytest.mark.parametrize(
    ("text", "pointer"),
    [
        ("25.8 + 2e-3*Q + 4*T^-2", "term 2, '2e-3*Q'"),
        ("25.8 + 2e-3*T^ - T", "term 2, '2e-3*T^ - T'"),
        ("25.8 + 2e-3*T - 4e5*T^^2", "term 3, '- 4e5*T^^2'"),
        ("25.8 2e-3*T", "a sign is missing before 2e-3"),
        ("25.8 + 2.5.3*T", "term 2, '2.5.3*T'"),
        ("25.8 +", "term 2"),
        ("25.8 + 3*ln(T)", "term 2, '3*ln(T)'"),
        ("25.8 + 0.1*t", "°C in some books"),
        ("25.8 + 4.69e5 T-2", "lost its superscript"),
        ("25.8 + 2.5×10-3 T", "lost its superscript"),
        ("25.8 + 4.69×105/T^2", "lost its superscript"),
        ("25.8 + 3*T^-1/2", "fractional power"),
        ("25.8 + 1/2 T", "Add brackets"),
        ("25.8 +-2e-3*T", "not an uncertainty"),
        ("1 + 2*(Tf-T)^-1", "whole number"),
        ("1 + 2*(Tf-T", "not closed"),
        ("1 + 2*(Tf+T)", "Tf can stand only"),
        ("1 + T*(Tf-T)", "not of both"),
        ("1 + T/0", "no finite value"),
        ("1 + T^99", "too large"),
        ("1 + 1e300*T", "too large"),
        ("(" * 500 + "T", "too deeply"),
        ("10 J/mol", "'J/mol' is not a unit"),
        ("len('abc')", "'len' is not understood"),
    ],
)
def test_an_error_points_at_the_bad_term(text, pointer):
    with pytest.raises(InputError) as refusal:
        parse_known("dCp", text)
    assert pointer in str(refusal.value)


def read(folder, content, **options):
    (folder / "cp.csv").write_text(content, encoding="utf-8")
    return parse_known("dCp", "@cp.csv", folder=folder, molar_mass=lambda: 100.0, **options).heat_capacity


@pytest.mark.parametrize(
    "content",
    [
        "T,Cp\n300,41.84\n400,83.68\n",
        "T/K,Cₚ/（J/mol/K）\n-,-\n300,41.84\n400,83.68\n",
        "T,Cp(T)\n300,41.84\n400,83.68\n",
        "300,41.84\n400,83.68\n",
        "T/K,Cp/(cal mol-1 K-1)\n400,20\n300,10\n",
        "t/°C;ΔCp [J/(mol·K)]\n26,85;41,84\n126,85;83,68\n",
        "Heat capacity of a sample\n\nCp (J/g/K),run,Temperature (K)\n0.4184,1,300\n\n0.8368,2,400\nby DSC\n",
        "T,Cp\ndegC,cal/mol/K\n26.85,10\n126.85,20\n",
        "T,Cp\n°C,cal/mol/K\n\n26.85,10\n126.85,20\n",
        "Temperatur in °C;Wärmekapazität in J/(mol K)\n26,85;41,84\n126,85;83,68\n",
        "Température en K;Chaleur spécifique (J/g/K)\n300;0,4184\n400;0,8368\n",
        "Temperatura (K);Capacidad calorífica (J/mol/K)\n300;41,84\n400;83,68\n",
        "Teplota [K];Tepelná kapacita [J/(mol·K)]\n300;41,84\n400;83,68\n",
        "Температура, °С;Теплоёмкость, кал/(моль·К)\n26,85;10\n126,85;20\n",
        "Т, К;Ср, Дж/(г·К)\n300;0,4184\n400;0,8368\n",
        "T_K,dCp_kJ_mol_K\n300,0.04184\n400,0.08368\n",
        f"T (K),Cp/R\n300,{41.84 / R}\n400,{83.68 / R}\n",
    ],
)
def test_tables(tmp_path, content):
    Cp = read(tmp_path, content)
    assert Cp.T_range == pytest.approx((300, 400))
    assert Cp(325) == pytest.approx(52.3)


def test_a_table_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [[], [None, "T / K", "Cp / J K⁻¹ mol⁻¹"], [None, 300, 0], [None, 400, 20]]:
        book.active.append(row)
    book.save(tmp_path / "cp.xlsx")
    assert parse_known("Cp", f"@{tmp_path / 'cp.xlsx'}").heat_capacity(350) == 10


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("T,Cp\n300,1\n350,n.d.\n400,2\n", "line 3"),
        ("T,Cp\n300,n.d.\n350,1\n400,2\n", "line 2"),
        ("T,Cp\n300,1\n300,2\n", "300 K twice"),
        ("T,Cp\n300,1\n", "at least two"),
        ("", "empty. Put a column of T and one of Cp"),
        ("T/K,specific heat\n300,1\n400,2\n", "has no unit"),
        ("Т, К;Ср, эрг\n300;1\n400;2\n", "not understood"),
        ("t,Cp\n30,1\n40,2\n", "does not say K"),
        ("T,Cp (mJ/mg/K)\n300,1\n400,2\n", "not understood"),
        ("T,Cp/(10^3 J/mol/K)\n300,1\n400,2\n", "not understood"),
        ("T,Cp (BTU)\n300,1\n400,2\n", "not understood"),
        ("T,Cp solid,Cp liquid\n300,1,2\n400,2,3\n", "exactly one column"),
        ("x,T\n0.5,300\n0.6,310\n", "exactly one column"),
    ],
)
def test_bad_tables(tmp_path, content, reason):
    with pytest.raises(InputError, match=reason):
        read(tmp_path, content)


def test_a_table_needs_its_unit_beside_data_in_celsius(tmp_path):
    with pytest.raises(InputError, match="no unit"):
        read(tmp_path, "T,Cp\n30,1\n40,2\n", file_t_unit="C")


def test_a_missing_table(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv"):
        parse_known("dCp", "@absent.csv", folder=tmp_path)
