"""Knowns and references: from what was typed to SI, with each solid's molar mass and literature."""

import os
import re
from collections.abc import Mapping
from functools import cached_property, partial
from numbers import Real
from typing import TYPE_CHECKING

from fitkit.api.settings import Settings
from fitkit.base import substances
from fitkit.base.errors import InputError
from fitkit.base.quantities import split_name
from fitkit.knowns import parse_known
from fitkit.records import Known, Quantity
from fitkit.thermo import HeatCapacity
from fitkit.thermo.terms import Table

if TYPE_CHECKING:
    from fitkit.literature import Library

_SOLID = re.compile(r"(?=[AB])(?:(A)(\d*))?(?:(B)(\d*))?(?:_alpha|_beta)?")


def is_literature(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip().lower() == "literature"


def as_typed(name: str, raw: object) -> object:
    """A Python value in a form that a recipe can repeat. An earlier fit's quantity brings its error."""
    match raw:
        case Quantity(value=float() as value, poorly_determined=False):
            error = f"+-{float(raw.stderr)!r}" if raw.stderr else ""
            return f"{float(value)!r}{error} {'' if raw.unit == '1' else raw.unit}".strip()
        case Quantity():
            raise InputError(
                f"{name}: that quantity has no well determined value, so it cannot be held fixed."
            )
        case HeatCapacity() if not any(isinstance(term, Table) for term in raw.terms):
            return str(raw)
        case HeatCapacity() | Known():
            raise InputError(f"{name}: give this as text, or as the path of a file with a table of T and Cp.")
        case os.PathLike():
            return f"@{os.fspath(raw)}"
        case tuple() | list():
            return tuple(as_typed(name, item) for item in raw)
        case Real() if not isinstance(raw, int):
            return float(raw)
    return raw


def names_a_component(name: str) -> bool:
    """True for `NaCl.M`, and false for `B.M`, `AB.T_fus` and `k_st`."""
    prefix = split_name(name)[0]
    return prefix is not None and not _SOLID.fullmatch(prefix)


def by_letter(values: Mapping[str, object], components: tuple[str, str]) -> dict[str, object]:
    """Put A or B where a component's own name stands for it. Of two values for one name the later counts."""
    translated = {}
    for name, raw in values.items():
        prefix, bare = split_name(name)
        if prefix and names_a_component(name):
            name = f"{_letter(prefix, name, components)}.{bare}"
        translated[name] = raw
    return translated


def _letter(prefix: str, name: str, components: tuple[str, str]) -> str:
    for spelling in (str, str.casefold, lambda text: substances.identify(text) or text):
        letters = [
            letter for letter, own in zip("AB", components, strict=True) if spelling(own) == spelling(prefix)
        ]
        if len(letters) == 1:
            return letters[0]
    raise InputError(
        f"{name}: {prefix!r} is neither of the components, which are {components[0]} and {components[1]}. "
        "Write A or B before the dot, or name the components with --components."
    )


class Values:
    """Reads the knowns and references of any number of fits that share their settings."""

    def __init__(self, settings: Settings) -> None:
        self._files = settings.get("literature", ())
        self._builtin = not settings.get("no_literature", False)

    @property
    def has_literature(self) -> bool:
        return self._builtin or bool(self._files)

    @cached_property
    def library(self) -> "Library":
        from fitkit.literature import Library

        return Library(self._files, builtin=self._builtin)

    def known(
        self,
        name: str,
        raw: object,
        solid: str | None,
        components: tuple[str, str],
        t_unit: str,
        masses: Mapping[str, float] | None = None,
    ) -> Known:
        """`solid` is the one that a name without a prefix refers to."""
        if is_literature(raw):
            return self.library.known(name, split_name(name)[0] or solid, components)
        molar_mass = partial(_molar_mass, split_name(name)[0] or solid, components, masses or {})
        return parse_known(name, raw, molar_mass=molar_mass, file_t_unit=t_unit)


def given_molar_masses(known: Mapping[str, object]) -> dict[str, float]:
    """`A.M` and `B.M` by letter, in g/mol. The word `literature` leaves them to the component's name."""
    return {
        letter: parse_known(name, known[name]).value
        for letter, name in (("A", "A.M"), ("B", "B.M"))
        if name in known and not is_literature(known[name])
    }


def _molar_mass(solid: str | None, components: tuple[str, str], given: Mapping[str, float]) -> float | None:
    formula = _SOLID.fullmatch(solid or "")
    if not formula:
        return None
    total = 0.0
    for letter, count, component in zip(formula.group(1, 3), formula.group(2, 4), components, strict=True):
        if letter:
            mass = given.get(letter) or substances.molar_mass(component)
            if mass is None:
                return None
            total += int(count or 1) * mass
    return total


def check_forms(values: Mapping[str, object]) -> None:
    """Refuse what no file could make right, so that a batch stops before it starts."""
    for name, raw in values.items():
        if not is_literature(raw):
            parse_known(name, raw, molar_mass=lambda: 100.0)
