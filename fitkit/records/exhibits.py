"""Figures, tables and equations that a model asks for, described so that any report can set them.

All text here is plain text, and may hold names typed by the user. The one exception is `Equation.math`.
"""

from dataclasses import dataclass
from typing import Literal

from fitkit.records.values import Array, Quantity


@dataclass(frozen=True)
class Axis:
    """Values on a `temperature` axis are in kelvin; the report converts them and adds the unit.

    Values on an `inverse_temperature` axis are 1/T in 1/K; the report scales and labels them.
    """

    label: str
    kind: Literal["plain", "temperature", "inverse_temperature"] = "plain"


@dataclass(frozen=True, eq=False)
class Trace:
    """`low` and `high` are the edges of a band about a line, or the ends of error bars on points."""

    style: Literal["points", "unused", "line", "dashed", "dotted", "mark"]
    x: Array
    y: Array
    label: str = ""
    low: Array | None = None
    high: Array | None = None
    group: int = 0  # traces of one group share a colour and marker


@dataclass(frozen=True)
class Label:
    """A few characters, such as Q, set beside a place in a figure."""

    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Figure:
    name: str  # the stem of its files
    caption: str
    x_axis: Axis
    y_axis: Axis
    traces: tuple[Trace, ...]
    labels: tuple[Label, ...] = ()


@dataclass(frozen=True)
class Table:
    """A cell that is a `Quantity` is rounded and shown in the user's units."""

    name: str  # its key in the JSON
    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str | int | float | Quantity | None, ...], ...]
    note: str = ""


@dataclass(frozen=True)
class Equation:
    math: str  # typst math: always a constant in fitkit's source, never built from the user's text
    explanation: str
