"""`fitkit.read` and `fitkit.fit`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from fitkit.api.finding import names_many
from fitkit.api.reading import read_again, read_points
from fitkit.api.recipes import with_paths, with_recipe
from fitkit.api.settings import NAMES, READING, RUNNING, Settings, check
from fitkit.api.values import as_typed, check_forms
from fitkit.base.errors import InputError
from fitkit.records import Measurements

if TYPE_CHECKING:
    import pandas as pd

    from fitkit.api.result import FitResult

_OF_READ = (*READING, "group", "known", "config")
_OF_FIT = tuple(name for name in NAMES if name not in RUNNING or name == "config")
# The path or DataFrame behind what `read` returned, for a fit that gives further options of reading.
_ORIGINS: WeakKeyDictionary[Measurements, Any] = WeakKeyDictionary()


def read(source: str | os.PathLike[str] | pd.DataFrame | None = None, **options: Any) -> Measurements:
    """Read liquidus points from a file or a DataFrame.

    The keywords are the options of `fitkit inspect`: sheet, x_column, t_column, x_unit, t_unit, components,
    x_range, exclude, known (for molar masses and the pure melting point), group and config.
    """
    _refuse(options, _OF_FIT, _OF_READ, "is not needed to read points. Give it to fitkit.fit")
    settings = _settings(source, options, _OF_READ)
    check_forms(settings.get("known", {}))
    table = _table(source, settings)
    data = read_points(table, settings)
    _ORIGINS[data] = table.absolute() if isinstance(table, Path) else table.copy()
    return data


def fit(
    source: str | os.PathLike[str] | pd.DataFrame | Measurements | None = None, **options: Any
) -> FitResult:
    """Fit the points of a file, a DataFrame or `fitkit.read`. Nothing is printed or written.

    The keywords are the options of `fitkit fit`, such as `model="slope"`, `solid="naphthalene"`,
    `known={"k_st": 2, "T_fus": "80.2 C"}`, `compound="1:1"`, `exclude=[7]` or `config="recipe.toml"`.
    Wrong input raises `InputError`, and data that cannot support the fit `FitError`.
    """
    from fitkit.api.analysis import Analysis
    from fitkit.api.result import FitResult

    remedy = "belongs to the command. fitkit.fit fits one table, and result.write_report(folder) writes"
    _refuse(options, NAMES, _OF_FIT, remedy)
    settings = _settings(source, options, _OF_FIT)
    if isinstance(source, Measurements):
        origin = _ORIGINS.get(source, source.source.path)
        data, settings = read_again(source, origin, settings)
        if isinstance(origin, Path):
            settings["files"] = (origin,)
    else:
        data = read_points(_table(source, settings), settings)
    # The working folder may change before a report is written.
    return FitResult(Analysis(settings).run(data), with_paths(settings, Path.absolute))


def _refuse(options: dict[str, Any], wider: tuple[str, ...], allowed: tuple[str, ...], reason: str) -> None:
    for name in options:
        if name in wider and name not in allowed:
            raise InputError(f"The option {name} {reason}.")


def _settings(source: object, options: dict[str, Any], allowed: tuple[str, ...]) -> Settings:
    settings = with_recipe(check(options, allowed) | ({} if source is None else {"files": ()}))
    for name in ("out", "no_report", "jobs", *(("files",) if source is not None else ())):
        settings.pop(name, None)
    if isinstance(source, str | os.PathLike):
        settings |= check({"files": source})
    for heading in {"known", "reference"} & set(settings):
        settings[heading] = {name: as_typed(name, raw) for name, raw in settings[heading].items()}
    return settings


def _table(source: object, settings: Settings) -> Any:
    pandas = sys.modules.get("pandas")  # whoever has a DataFrame has imported it
    if pandas and isinstance(source, pandas.DataFrame):
        return source
    if not settings.get("files"):
        given = "nothing" if source is None else f"a {type(source).__name__}"
        raise InputError(
            f"The points must be a path or a DataFrame, or come from a recipe; {given} was given."
        )
    if names_many(settings["files"]):
        raise InputError("One call reads one file. Loop over the files, or use the command `fitkit fit`.")
    return settings["files"][0]
