"""What makes a liquidus a phase diagram: invariant lines, compounds and labelled fields."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.lib.stride_tricks import sliding_window_view

from fitkit.records import Array, Branch, Result
from fitkit.report.content import solid_symbol
from fitkit.report.display import Display
from fitkit.report.figures import canvas
from fitkit.report.figures.placing import in_points, panel_size
from fitkit.report.symbols import as_formula, printable, shortened

_LONGEST_NAME = 9
_SIZES = (canvas.FONT_SIZE, 6.5)
_PADDING = 2.0  # points kept clear about a label
_LINE: dict[str, Any] = {"color": "black", "linewidth": 0.7, "zorder": 2}


@dataclass(frozen=True, eq=False)
class Field:
    """Two phases, between the temperature `floor` and the curve (`x`, `ceiling`); x rises."""

    phases: tuple[str, str]  # "L" or a solid
    x: Array
    ceiling: Array
    floor: float


def phase_fields(result: Result) -> list[Field]:
    """The two-phase fields. The lowest ones have the floor 0 K."""
    fields = [field for branch in result.branches for field in _melt_and_solid(branch)]
    where = _compositions(result)
    for invariant in result.invariants:
        if invariant.kind in ("eutectic", "peritectic") and invariant.T.value is not None:
            left, right = sorted(invariant.solids, key=where.__getitem__)
            x = np.array([where[left], where[right]])
            fields.append(Field((left, right), x, np.full(2, invariant.T.value), 0.0))
    return fields


def tie_lines(result: Result) -> list[tuple[float, float, float]]:
    """The horizontal line of each invariant: its T, and the least and greatest x of its phases."""
    where, lines = _compositions(result), []
    for invariant in result.invariants:
        if invariant.kind != "congruent" and invariant.T.value is not None and invariant.x.value is not None:
            x = [invariant.x.value, *(where[solid] for solid in invariant.solids)]
            lines.append((invariant.T.value, min(x), max(x)))
    return lines


def field_key(result: Result) -> str:
    """What the letters in the fields stand for."""
    if _names_fit(result):
        return "L is the melt."
    named = [
        f"{letter} is {shortened(name, 80)}"
        for letter, name in zip("AB", result.data.components, strict=True)
        if name != letter
    ]
    return ", ".join(["L is the melt", *named]) + "."


def legend_name(result: Result, solid: str, name: str) -> str:
    """A solid's name, after the letters that stand for it in the fields."""
    letters = solid_symbol(solid)
    return name if result.system is None or _names_fit(result) or name == letters else f"{letters}: {name}"


def draw_phase_fields(axes: Axes, result: Result, display: Display) -> None:
    """The panel's limits must be final."""
    shown, bottom = display.temperature, axes.get_ylim()[0]
    for T, left, right in tie_lines(result):
        axes.plot((left, right), (shown(T), shown(T)), **_LINE)
    for branch in result.branches:
        if 0 < branch.composition < 1:
            axes.plot([branch.composition] * 2, (bottom, shown(np.nanmax(branch.T))), **_LINE)

    names = {branch.solid: _field_name(result, branch) for branch in result.branches}
    labeller = _Labeller(axes, result, display)
    cramped = []
    for field in phase_fields(result):
        text = " + ".join(names.get(phase) or solid_symbol(phase) for phase in field.phases)
        if not labeller.set_inside(field, text):
            cramped.append((field, text))
    for field, text in cramped:
        labeller.point_to(field, text)
    labeller.name_melt()


def _compositions(result: Result) -> dict[str, float]:
    solids = result.system.solids if result.system else ()
    return {s.name: s.composition for s in solids} | {b.solid: b.composition for b in result.branches}


def _melt_and_solid(branch: Branch) -> list[Field]:
    """One field on each side of the solid's composition that the branch reaches."""
    order = np.argsort(branch.x)
    order = order[np.isfinite(branch.T[order])]
    x, T, fields = branch.x[order], branch.T[order], []
    for side in (x < branch.composition - 1e-9, x > branch.composition + 1e-9):
        if side.any():
            span = np.sort(np.append(x[side], branch.composition))
            fields.append(Field(("L", branch.solid), span, np.interp(span, x, T), T[side].min()))
    return fields


def _names_fit(result: Result) -> bool:
    return all(len(branch.label) <= _LONGEST_NAME and branch.label != "L" for branch in result.branches)


def _field_name(result: Result, branch: Branch) -> str:
    return printable(as_formula(branch.label)) if _names_fit(result) else solid_symbol(branch.solid)


class _Labeller:
    """Finds room for labels. It works in points, on a column for each point of the panel's width."""

    def __init__(self, axes: Axes, result: Result, display: Display) -> None:
        self.axes, self.display = axes, display
        self.width, self.height = panel_size(axes)
        self.columns = np.arange(int(self.width) + 1.0)
        # The melt is free for labels above the curve, the points and whatever label is already there.
        self.melt_floor = np.zeros_like(self.columns)
        for branch in result.branches:
            self.melt_floor = np.fmax(self.melt_floor, self._profile(branch.x, branch.T))
        for x, y in self._points(result.data.x, result.data.T)[:: len(result.data) // 500 + 1]:
            self._occupy(x, 6, min(y + 3, self.height))

    def set_inside(self, field: Field, text: str) -> bool:
        ceiling = np.nan_to_num(self._profile(field.x, field.ceiling), nan=-np.inf)
        floor = max(self._points(field.x[:1], np.array([field.floor]))[0, 1], 0.0)
        for upright in (False, True):
            for size in _SIZES:
                width, height = canvas.text_width(text, size), size
                across, up = (height, width) if upright else (width, height)
                x, top = self._windows(ceiling, across, np.min)
                spare = top - floor - up - 2 * _PADDING
                if (spare >= 0).any():
                    # The middle of all the places where it fits, which is well inside a wedge or a box.
                    weights = np.cumsum(np.where(spare >= 0, spare + 1, 0))
                    best = np.searchsorted(weights, weights[-1] / 2)
                    self._write(text, x[best], (top[best] + floor) / 2, size, rotation=90 * upright)
                    return True
        return False

    def point_to(self, field: Field, text: str) -> None:
        """Set the label in the nearest free part of the melt, with a line into its field."""
        outline = self._points(field.x, field.ceiling)
        floor = max(self._points(field.x[:1], np.array([field.floor]))[0, 1], 0.0)
        middle = (outline[0, 0] + outline[-1, 0]) / 2
        target = (middle, (np.interp(middle, *outline.T) + floor) / 2)
        size = _SIZES[-1]
        width = canvas.text_width(text, size)
        x, base = self._windows(self.melt_floor, width, np.max)
        y = base + 7 + size / 2
        best = np.argmin(np.hypot(x - target[0], y - target[1]) + 1e3 * (y + size > self.height))
        leader = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
        self._write(text, x[best], y[best], size, xy=target, arrowprops=leader)
        self._occupy(x[best], width, y[best] + size / 2)

    def name_melt(self) -> None:
        x, base = self._windows(self.melt_floor, 40, np.max)
        best = np.argmin(base + 0.15 * np.abs(x - self.width / 2))
        self._write("L", x[best], (base[best] + 2 * self.height) / 3, 10)

    def _points(self, x: Array, T: Array) -> Array:
        return in_points(self.axes, np.column_stack([x, self.display.temperature(T)]))

    def _profile(self, x: Array, T: Array) -> Array:
        """A curve's height over each column, and NaN beyond its ends."""
        along, height = self._points(x, T)[np.argsort(x)].T
        return np.interp(self.columns, along, height, left=np.nan, right=np.nan)

    def _windows(self, profile: Array, width: float, extreme: Callable[..., Array]) -> tuple[Array, Array]:
        """The centre of each run of columns as wide as a label, and the profile's extreme there."""
        count = min(int(width + 2 * _PADDING) + 2, len(profile))
        values = extreme(sliding_window_view(profile, count), axis=1)
        return self.columns[: len(values)] + (count - 1) / 2, values

    def _occupy(self, x: float, width: float, top: float) -> None:
        covered = np.abs(self.columns - x) <= width / 2
        self.melt_floor[covered] = np.maximum(self.melt_floor[covered], top)

    def _write(self, text: str, x: float, y: float, size: float, **style: Any) -> None:
        style = {"xy": (x, y), "xycoords": "axes points", "ha": "center", "va": "center", **style}
        self.axes.annotate(text, xytext=(x, y), fontsize=size, zorder=6, **style)
