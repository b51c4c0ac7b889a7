"""Recipes: the files and options of a fit as TOML, with paths relative to the recipe."""

import os
import tomllib
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomli_w

from fitkit.api.settings import NAMES, Settings, check, merge
from fitkit.base.errors import InputError
from fitkit.base.options import FitOptions

VERSION = 1
_DEFAULTS = asdict(FitOptions())
_HEADING = "# Repeat this fit with: fitkit fit --config recipe.toml\n"


def with_recipe(given: Settings) -> Settings:
    """Fill in the options that were not given from the recipe that `config` names, if any."""
    return merge(load_recipe(given["config"]), given) if "config" in given else given


def load_recipe(path: Path) -> Settings:
    try:
        content = path.read_bytes()
        # Windows editors and PowerShell add a byte-order mark, or save as UTF-16.
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"The recipe {path} cannot be read: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"The recipe {path} is not UTF-8 text. Save it as a TOML file in UTF-8.") from None
    return parse_recipe(text, path)


def parse_recipe(text: str, path: Path) -> Settings:
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"The recipe {path} is not valid TOML: {error}. Put text and values with units in quotes, "
            'as in T_fus = "80.2 C", and write paths with /.'
        ) from None
    version = table.pop("version", VERSION)
    if str(version) != str(VERSION):
        raise InputError(
            f"The recipe {path} has version {version!r}, and this fitkit reads version {VERSION}. "
            "Update fitkit, or correct that line."
        )
    try:
        settings = check(table, (name for name in NAMES if name != "config"))
    except InputError as error:
        raise InputError(f"In the recipe {path}: {error}") from None
    for heading in ("known", "reference"):
        for name in settings.get(heading, {}):
            if name.replace("-", "_") in NAMES:
                raise InputError(
                    f"In the recipe {path}, {name} stands under [{heading}]. Move it above that line."
                )
    return with_paths(settings, lambda inner: _from_folder(inner, path.parent))


def dump_recipe(settings: Settings, folder: Path) -> str:
    """The recipe that, saved in `folder`, holds these settings."""
    table = {"version": VERSION}
    moved = with_paths(essentials(settings), lambda path: _seen_from(path, folder))
    if "compound" in moved:
        moved["compound"] = [f"{m}:{n}" for m, n in moved["compound"]]
    table |= {name: moved[name] for name in NAMES if name in moved}
    return _HEADING + tomli_w.dumps(_plain(table))


def essentials(settings: Settings) -> Settings:
    """Those settings that decide what a fit finds, and are not the default."""
    return {
        name: value
        for name, value in settings.items()
        if name not in ("out", "no_report", "jobs", "config") and value and value != _DEFAULTS.get(name)
    }


def files_named(settings: Settings) -> list[Path]:
    """Every file that a fit with these settings reads, but for the recipe."""
    found: list[Path] = []

    def note(path: Path) -> Path:
        found.append(path)
        return path

    with_paths(essentials(settings), note)
    return found


def with_paths(settings: Settings, change: Callable[[Path], Path]) -> Settings:
    changed = dict(settings)
    for name in {"files", "overlay", "literature"} & set(settings):
        changed[name] = tuple(map(change, settings[name]))
    if "out" in settings:
        changed["out"] = change(settings["out"])
    for heading in {"known", "reference"} & set(settings):
        changed[heading] = {
            name: "@" + change(Path(value.strip()[1:].strip()).expanduser()).as_posix()
            if isinstance(value, str) and value.strip().startswith("@")
            else value
            for name, value in settings[heading].items()
        }
    return changed


def _from_folder(path: Path, folder: Path) -> Path:
    joined = folder / path
    short = Path(os.path.normpath(joined))
    # Dropping ".." by the text alone goes wrong behind a link to a folder.
    return short if os.path.realpath(short) == os.path.realpath(joined) else joined


def _seen_from(path: Path, folder: Path) -> Path:
    target, start = path.parent.resolve() / path.name, folder.resolve()
    unrelated = target.parts[:2] != start.parts[:2]  # another drive, or nothing in common but the root
    return target if unrelated else Path(os.path.relpath(target, start))


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.as_posix() if isinstance(value, Path) else value
