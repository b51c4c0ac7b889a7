"""The frozen records that carry data from a file to a report."""

from fitkit.records.exhibits import Axis, Equation, Figure, Label, Table, Trace
from fitkit.records.measurements import Measurements, SkippedRow, Source
from fitkit.records.result import (
    Branch,
    Candidate,
    Comparison,
    FittedPoints,
    Invariant,
    Overlay,
    Result,
    Statistics,
)
from fitkit.records.values import Array, Known, Mask, Notice, Quantity

__all__ = [
    "Array",
    "Axis",
    "Branch",
    "Candidate",
    "Comparison",
    "Equation",
    "Figure",
    "FittedPoints",
    "Invariant",
    "Known",
    "Label",
    "Mask",
    "Measurements",
    "Notice",
    "Overlay",
    "Quantity",
    "Result",
    "SkippedRow",
    "Source",
    "Statistics",
    "Table",
    "Trace",
]
