"""Melting points and enthalpies of fusion from the CRC Handbook tables that `chemicals` ships.

These are the tables behind `chemicals.Hfus(cas, "CRC")` and `chemicals.Tm(cas, "CRC_INORG" or "CRC_ORG")`.
Those functions first load every other source, estimates included, through pandas. Reading the three tables
directly takes milliseconds, and no estimate can get in. A test holds both routes to the same values.
"""

import csv
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fitkit.records import Known

CITATION = "CRC Handbook of Chemistry and Physics, 95th ed. (2014)"
FUSION_TABLE = "Phase Change/CRC Handbook Heat of Fusion.tsv"
INORGANIC_TABLE = "Misc/Physical Constants of Inorganic Compounds.csv"
ORGANIC_TABLE = "Misc/Physical Constants of Organic Compounds.csv"
# J/(mol K). The tables pair 160 J/mol with 675 K for SnI4, which no melting solid comes near.
LEAST_ENTROPY_OF_FUSION = 1.0


@cache
def _column(table: str, column: str) -> dict[str, tuple[str, float]]:
    """By CAS number, a table's name for each substance and its value, where it has one."""
    package = find_spec("chemicals")
    assert package is not None and package.origin is not None
    lines = (Path(package.origin).parent / table).read_text(encoding="utf-8").splitlines()
    header, *rows = csv.reader(lines, delimiter="\t")
    at = header.index(column)
    return {row[0]: (row[1], float(row[at])) for row in rows if row[at]}


def _form(name: str) -> str | None:
    """The allotrope in a name such as `Phosphorus (red)`."""
    found = re.search(r" \(([^()]+)\)$", name)
    return found[1] if found else None


def handbook_values(cas: str) -> tuple[dict[str, Known], tuple[str, ...]]:
    """The handbook's values for a CAS number, and notes on any that were left out."""
    melting = _column(INORGANIC_TABLE, "Tm").get(cas) or _column(ORGANIC_TABLE, "Tm").get(cas)
    fusion = _column(FUSION_TABLE, "Hfus").get(cas)
    notes: tuple[str, ...] = ()
    if melting and fusion:
        forms = {_form(melting[0]), _form(fusion[0])} - {None}
        if len(forms) > 1:
            notes = (f"The handbook's ΔH_fus is left out: it is for {fusion[0]}, not {melting[0]}.",)
        elif fusion[1] / melting[1] < LEAST_ENTROPY_OF_FUSION:
            notes = (
                f"The handbook's ΔH_fus of {fusion[1]:g} J/mol is left out: it is too small to be true.",
            )
    values = {}
    for name, entry in (("T_fus", melting), ("dH_fus", None if notes else fusion)):
        if entry:
            source = f"{CITATION}, for {entry[0]}" if _form(entry[0]) else CITATION
            values[name] = Known(entry[1], origin="literature", source=source)
    return values, notes
