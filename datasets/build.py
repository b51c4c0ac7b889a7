"""Write the example workbooks beside this script: python datasets/build.py

The calculated curves come from the formulas below, which share no code with fitkit.
"""

import math
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font
from scipy.integrate import quad
from scipy.optimize import brentq

Points = Sequence[tuple[float, float]]

R = 8.314462618
CALORIE = 4.184
COMPILATION = "As compiled by W. E. Acree in the IUPAC-NIST Solubility Database."

# fmt: off
NAPHTHALENE_BIPHENYL = [
    (0.000, 342.2), (0.102, 336.7), (0.194, 331.0), (0.300, 323.5), (0.343, 321.0), (0.400, 316.1),
    (0.427, 315.7), (0.444, 313.0), (0.445, 312.8), (0.447, 312.9), (0.448, 313.2), (0.450, 313.0),
    (0.459, 314.2), (0.474, 315.7), (0.500, 318.6), (0.551, 322.8), (0.600, 326.8), (0.607, 327.5),
    (0.697, 334.3), (0.700, 334.0), (0.770, 339.3), (1.000, 353.3),
]
NAPHTHALENE_DINITROBENZENE = [
    (0.000, 360.7), (0.061, 356.2), (0.125, 352.2), (0.211, 348.2), (0.280, 339.7), (0.339, 333.2),
    (0.401, 326.2), (0.423, 323.7), (0.445, 323.8), (0.456, 323.6), (0.483, 323.6), (0.500, 324.0),
    (0.509, 324.0), (0.537, 323.8), (0.546, 323.6), (0.567, 323.7), (0.567, 324.0), (0.608, 325.0),
    (0.617, 325.2), (0.619, 324.9), (0.647, 328.7), (0.660, 329.5), (0.724, 334.5), (0.757, 337.4),
    (0.795, 340.7), (0.879, 345.7), (0.911, 348.2), (0.968, 351.7), (1.000, 353.8),
]
# fmt: on


def model_compound(y: float, T_fus: float = 1700.0, dH: float = 58800.0, b0: float = 0.5) -> float:
    """The liquidus of AB at the overall fraction y, by eqns 5 to 7 of Galová, Malinovský and Vrbenská."""
    x = min(y, 1 - y) / max(y, 1 - y)
    shift = (x - 1) / (2 * x)
    b = shift + math.sqrt(shift**2 + b0**2 / x)
    activity, at_top = x * (1 - b) / (1 + x * b), (1 - b0) / (1 + b0)
    return 1 / (1 / T_fus - R * math.log(activity / at_top) / dH)


def caf2(x: float, beta: Callable[[float], float], alpha: Callable[[float], float]) -> float:
    """An ideal melt's liquidus, from d ln x/dT = ΔH(T)/RT². `beta` and `alpha` give ΔCp in cal/(mol K)."""
    T_fus, dH_fus, T_tr, dH_tr = 1691.0, 7100.0, 1424.0, 1140.0

    def enthalpy(T: float) -> float:
        if T_tr <= T:
            return dH_fus - quad(beta, T, T_fus)[0]
        return enthalpy(T_tr) + dH_tr - quad(alpha, T, T_tr)[0]

    def ln_x(T: float) -> float:
        spans = [(max(T, T_tr), T_fus), (min(T, T_tr), T_tr)]
        return -sum(quad(lambda s: CALORIE * enthalpy(s) / (R * s**2), *span)[0] for span in spans)

    return brentq(lambda T: ln_x(T) - math.log(x), 900.0, T_fus)


def write(name: str, notes: Sequence[str], x_header: str, points: Points, decimals: int) -> None:
    book = Workbook()
    book.properties.creator, book.properties.created = "fitkit", datetime(2026, 1, 1)
    sheet = book.active
    sheet.title = "Liquidus"
    for row in [*([note] for note in notes), [], [x_header, "T/K"]]:
        sheet.append(row)
    for cell in (sheet["A1"], *sheet[sheet.max_row]):
        cell.font = Font(bold=True)
    for x, T in points:
        sheet.append([round(x, 3), round(T, decimals)])
        for cell, digits in zip(sheet[sheet.max_row], (3, decimals), strict=True):
            cell.number_format = "0." + "0" * digits
    sheet.column_dimensions["A"].width = 18
    sheet.column_dimensions["B"].width = 12
    book.save(Path(__file__).with_name(f"{name}.xlsx"))


def main() -> None:
    notes = [
        "Naphthalene and biphenyl: measured liquidus",
        "Lee and Warner, J. Am. Chem. Soc. 57 (1935) 318.",
    ]
    write("naphthalene-biphenyl", [*notes, COMPILATION], "x(naphthalene)", NAPHTHALENE_BIPHENYL, 1)

    notes = [
        "Naphthalene and 1,3-dinitrobenzene: measured liquidus",
        "Kremann, Monatsh. Chem. 25 (1904) 1271.",
    ]
    write(
        "naphthalene-dinitrobenzene", [*notes, COMPILATION], "x(naphthalene)", NAPHTHALENE_DINITROBENZENE, 1
    )

    notes = [
        "The model compound AB: calculated, not measured",
        "Eqns 5 to 7 and the model system of Galová, Malinovský and Vrbenská, “Relationship between the "
        "degree of thermal dissociation of a chemical compound and the radius of curvature of the liquidus "
        "curve at the melting point”.",
        "Melting at 1700 K with 58800 J/mol, b0 = 0.5. The only scatter is rounding to 0.01 K.",
    ]
    fractions = [0.40 + 0.01 * step for step in range(21)]
    write("model-compound", notes, "x(B)", [(y, model_compound(y)) for y in fractions], 2)

    source = [
        "Values of Naylor, J. Am. Chem. Soc. 67 (1945) 150, as quoted by Koštenská, “Thermodynamics of the "
        "enantiotropic phase transitions in condensed systems. II. Binary systems”.",
        "Melting at 1691 K with 7100 cal/mol, transition at 1424 K with 1140 cal/mol, an ideal melt. "
        "The only scatter is rounding to 0.01 K.",
    ]
    fractions = [(400 + 25 * step) / 1000 for step in range(25)]
    notes = ["CaF2 in LiF–CaF2, without heat capacities: calculated, not measured", *source]
    write("caf2-lif", notes, "x(CaF2)", [(x, caf2(x, lambda T: 0.0, lambda T: 0.0)) for x in fractions], 2)

    def beta(T: float) -> float:
        return 23.88 - (25.81 + 2.5e-3 * T)

    def alpha(T: float) -> float:
        return 23.88 - (14.30 + 7.28e-3 * T + 4.69e5 / T**2)

    notes = [
        "CaF2 in LiF–CaF2, with heat capacities: calculated, not measured",
        *source,
        "Cp in cal/(mol K): liquid 23.88, β 25.81 + 2.5e-3 T, α 14.30 + 7.28e-3 T + 4.69e5/T².",
    ]
    write("caf2-lif-cp", notes, "x(CaF2)", [(x, caf2(x, beta, alpha)) for x in fractions], 2)


if __name__ == "__main__":
    main()
