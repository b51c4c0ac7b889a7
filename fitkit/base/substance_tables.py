"""Searches in the tables that ship with `chemicals`.

Its own look-up builds an index of 70,000 substances first, which takes seconds, and it settles every
ambiguity in silence. Searching the same files as bytes takes milliseconds and gives all hits.
"""

import csv
import json
import mmap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_SMALL_TABLES = (
    "Inorganic db.tsv",
    "chemical identifiers example user db.tsv",
    "chemical identifiers pubchem small.tsv",
)
_LARGE_TABLE = "chemical identifiers pubchem large.tsv"  # its names are in lower case


@dataclass(frozen=True)
class Entry:
    cas: str
    formula: str
    molar_mass: float
    names: tuple[str, ...]  # the systematic name, the common name, then synonyms


@dataclass(frozen=True)
class HandbookEntry:
    """A line of the CRC Handbook's tables of physical constants."""

    cas: str
    name: str
    melting_point: float | None  # K


def entries_with(field: str, *, large: bool) -> list[Entry]:
    """The entries that have this CAS number, Hill formula or lower-case name as one of their fields."""
    needle = b"\t" + field.encode("utf-8", "replace")
    if not large:
        text, lowered = _small_tables()
        return list(_search(text, lowered if needle == needle.lower() else text, needle))
    with (
        (_folder() / "Identifiers" / _LARGE_TABLE).open("rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
    ):
        return list(_search(mapped, mapped, needle))


@cache
def handbook() -> dict[str, HandbookEntry]:
    """By CAS number."""
    entries: dict[str, HandbookEntry] = {}
    for kind in ("Organic", "Inorganic"):
        path = _folder() / "Misc" / f"Physical Constants of {kind} Compounds.csv"
        lines = path.read_text(encoding="utf-8").splitlines()[1:]
        for cas, name, melting_point, *_ in csv.reader(lines, delimiter="\t"):
            # Some substances, such as carbon dioxide, are in both tables with a value in only one.
            earlier = entries[cas].melting_point if cas in entries else None
            entries[cas] = HandbookEntry(cas, name, float(melting_point) if melting_point else earlier)
    return entries


@cache
def handbook_names() -> dict[str, str]:
    """The CAS number of each of the handbook's names, in lower case."""
    return {entry.name.lower(): cas for cas, entry in handbook().items()}


@cache
def side_forms() -> frozenset[str]:
    """The CAS numbers of minerals and special forms that a bare formula does not mean."""
    path = _folder() / "Identifiers" / "inorganic_preferences.json"
    return frozenset(json.loads(path.read_text(encoding="utf-8"))["unpreferred_cas"])


@cache
def _folder() -> Path:
    spec = find_spec("chemicals")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("No module named 'chemicals'")
    return Path(spec.origin).parent


@cache
def _small_tables() -> tuple[bytes, bytes]:
    text = b"\n".join((_folder() / "Identifiers" / name).read_bytes() for name in _SMALL_TABLES) + b"\n"
    return text, text.lower()


def _search(text: bytes | mmap.mmap, searched: bytes | mmap.mmap, needle: bytes) -> Iterator[Entry]:
    position = searched.find(needle, 0)
    while position >= 0:
        after = position + len(needle)
        if searched[after : after + 1] in b"\t\r\n":
            start, after = text.rfind(b"\n", 0, position) + 1, text.find(b"\n", after)
            line = text[start : after if after >= 0 else len(text)].decode("utf-8", "replace")
            fields = line.rstrip("\r").split("\t")
            yield Entry(fields[1], fields[2], float(fields[3]), tuple(fields[7:]))
        position = searched.find(needle, after) if after >= 0 else -1
