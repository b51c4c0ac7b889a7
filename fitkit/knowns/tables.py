"""A heat capacity from a file with a column of T and a column of Cp, whose header gives their units."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fitkit.base.errors import InputError
from fitkit.base.units import TEMPERATURE_SYMBOLS, to_kelvin
from fitkit.knowns.spelling import normalised, quoted
from fitkit.knowns.units import ENERGY_UNIT, MolarMass, factor_to_si, temperature_scale
from fitkit.loaders import Sheet, parse_number, read_cells
from fitkit.thermo import HeatCapacity

# `normalised` has turned the Cyrillic capitals К, С and Т into their Latin twins.
_T_SYMBOL = re.compile(
    r"(?:(?:temp|teplot|[tт]емп)[^\W\d_]*\.?(?:,? [tθ]\b)?|[tтθ])(?![^\W\d_])", re.IGNORECASE
)
_CP_SYMBOL = re.compile(
    r"(?:(?:Δ|d|delta)[ _]?)?(?:[cс][_ ]?[pр]|c(?![^\W\d_]))|.*(?:heat capacity|specific heat|"
    r"w(?:ä|ae?)rme(?:kapazit\w+)?|capacit[ée] (?:thermique|calorifique)|chaleur (?:sp[ée]cifique|massique|"
    r"molaire)|capacidad (?:calor[ií]fica|t[ée]rmica)|calor espec[ií]fico|tepeln[áa] kapacita|"
    r"[tт]епло[её]мкость)",
    re.IGNORECASE,
)
_PER_MASS = re.compile(r"specific|spezif|sp[ée]cifique|massique|espec[ií]f|m[ěe]rn[áa]|удельн", re.IGNORECASE)
_RUSSIAN_UNITS = {"кДж": "kJ", "Дж": "J", "ккал": "kcal", "кал": "cal", "моль": "mol", "кмоль": "kmol"}
_RUSSIAN_UNITS |= {"кг": "kg", "г": "g", "град": "deg"}
_MULTIPLIER = re.compile(r"10|[0-9]e")
_PHASE = re.compile(r"\((?:[Tslgαβ]|cr|liq|liquid|solid|gas|alpha|beta)\)")
_HINT_OF_A_UNIT = re.compile(r"[/*^(\[]|\b(?:in|en|v|mol|K|g)\b|[а-я]")
_HEADER_ROWS = 2  # names, and perhaps units under them
_LAYOUT = "Give it two columns with headers such as 'T/K' and 'Cp/(J/mol/K)'."


def read_table(path: Path, molar_mass: MolarMass, file_t_unit: str) -> HeatCapacity:
    sheets = read_cells(path, needed="a column of T and one of Cp")
    found = [(sheet, top) for sheet in sheets if (top := _first_row(sheet)) is not None]
    found = [(sheet, top) for sheet, top in found if not sheet.hidden] or found
    if not found:
        raise InputError(f"{path.name} has no rows of T and Cp. {_LAYOUT}")
    if len(found) > 1:
        raise InputError(f"{path.name} has numbers on several sheets. Put the table in a file of its own.")
    sheet, top = found[0]
    headers = _headers(sheet.rows[max(top - _HEADER_ROWS, 0) : top], sheet.width)
    columns = _columns(headers, sheet.rows[top], path)
    T, Cp = np.array(_numbers(sheet, top, columns)).T
    scale = _scale(headers[columns[0]], file_t_unit)
    return HeatCapacity.table(to_kelvin(T, scale), Cp * _factor(headers[columns[1]], molar_mass))


def _numeric_columns(row: Sequence[object]) -> list[int]:
    return [column for column, cell in enumerate(row) if parse_number(cell) is not None]


def _first_row(sheet: Sheet) -> int | None:
    """The first row of numbers: one with two of them, or with one right above it."""
    top = next((index for index in sheet.filled if len(_numeric_columns(sheet.rows[index])) > 1), None)
    while top and _numeric_columns(sheet.rows[top - 1]):
        top -= 1
    while top and not any(sheet.rows[top - 1]):
        top -= 1
    return top


def _headers(rows: Sequence[Sequence[object]], width: int) -> list[str]:
    """Each column's header, with the unit under it. A row with one cell is a title."""
    texts = [[normalised(str(cell or "")).lstrip("#- ") for cell in row] for row in rows]
    if texts and any(map(_T_SYMBOL.match, texts[-1])):
        texts = texts[-1:]
    elif len(texts) > 1 and sum(map(bool, texts[0])) < 2:
        texts = texts[1:]
    return [" ".join(row[column] for row in texts).strip() for column in range(width)]


def _columns(headers: list[str], first: Sequence[object], path: Path) -> tuple[int, int]:
    T = [column for column, header in enumerate(headers) if _T_SYMBOL.match(header)]
    Cp = [column for column, header in enumerate(headers) if _CP_SYMBOL.match(header)]
    if len(T) == len(Cp) == 1:
        return T[0], Cp[0]
    numeric = _numeric_columns(first)
    if len(numeric) == 2 and not any(headers):
        return numeric[0], numeric[1]
    raise InputError(f"{path.name} must have exactly one column of T and one of Cp. {_LAYOUT}")


def _numbers(sheet: Sheet, top: int, columns: tuple[int, int]) -> list[list[float | None]]:
    """Rows with neither number are notes; a row with only one is an error."""
    points = []
    for index in (index for index in sheet.filled if index >= top):
        point = [parse_number(sheet.rows[index][column]) for column in columns]
        if point.count(None) == 1:
            column = columns[point.index(None)]
            cell = sheet.rows[index][column]
            problem = "is empty" if cell is None else f"holds {quoted(cell)}, which is not a plain number"
            raise InputError(f"{sheet.place(index, column)} {problem}. Correct it, or delete that row.")
        if None not in point:
            points.append(point)
    if len(points) < 2:
        raise InputError("the table needs at least two rows of T and Cp.")
    return points


def _scale(header: str, file_t_unit: str) -> str:
    unit = re.sub("^(?:in|en|v|в) ", "", _T_SYMBOL.sub("", header, count=1).strip(" /()[],_"))
    if scale := temperature_scale(unit):
        return scale
    if unit or header == "t":
        raise InputError(f"the header {quoted(header)} does not say K, °C or °F. Write 'T/K' or 't/°C'.")
    if file_t_unit != "K":
        raise InputError(
            f"the table's temperatures have no unit, and the data are in {TEMPERATURE_SYMBOLS[file_t_unit]}. "
            "Head the column 'T/K' or 't/°C'."
        )
    return "K"


def _factor(header: str, molar_mass: MolarMass) -> float:
    rest = _CP_SYMBOL.sub("", header, count=1)
    rest = re.sub(r"[^\W\d_]+", lambda word: _RUSSIAN_UNITS.get(word[0], word[0]), rest)
    start = ENERGY_UNIT.search(rest) or re.search(r"\bR(?=[)\]]?$)", rest)
    label, unit = (rest[: start.start()], rest[start.start() :].rstrip(")]")) if start else (rest, "")
    if _MULTIPLIER.search(label) or (not unit and _HINT_OF_A_UNIT.search(_PHASE.sub("", label))):
        raise InputError(f"the unit in the header {quoted(header)} is not understood. {_LAYOUT}")
    if not unit and _PER_MASS.search(header):
        raise InputError(f"the header {quoted(header)} has no unit. Add it, as in 'Cp/(J/g/K)'.")
    return factor_to_si(unit, "heat_capacity", molar_mass)
