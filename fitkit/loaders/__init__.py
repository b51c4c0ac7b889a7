"""Reading liquidus points: bytes → cells → table → Measurements."""

import csv
from pathlib import Path

import numpy as np

from fitkit.base.errors import InputError
from fitkit.base.options import ReadOptions
from fitkit.base.units import to_kelvin
from fitkit.loaders.cells import Sheet, SheetBuilder
from fitkit.loaders.formats import xlsx
from fitkit.loaders.numbers import parse_number
from fitkit.records import Measurements, Source

__all__ = ["SUFFIXES", "Sheet", "parse_number", "read", "read_cells"]

SUFFIXES = (".xlsx", ".xlsm", ".csv")


def read_cells(path: Path | str) -> list[Sheet]:
    """The sheets of a file."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    if xlsx.recognises(content):
        return xlsx.read(content).sheets
    builder = SheetBuilder()
    for row, cells in enumerate(csv.reader(content.decode("utf-8-sig").splitlines())):
        for column, cell in enumerate(cells):
            builder.put(row, column, cell)
    return [builder.finish("", medium="text")]


def read(source: Path | str, options: ReadOptions) -> Measurements:
    """The points of a file whose first two columns are x and T."""
    rows = read_cells(source)[0].rows
    parsed = [(index + 1, parse_number(row[0]), parse_number(row[1])) for index, row in enumerate(rows)]
    number, x, T = np.array([point for point in parsed if None not in point]).T
    first = int(number[0]) - 2
    low, high = options.x_range or (0, 1)
    unit = "C" if "C" in str(rows[first][1]) else "K"
    return Measurements(
        x,
        to_kelvin(T, unit),
        number.astype(np.int64),
        (x >= low) & (x <= high) & ~np.isin(number, options.exclude),
        options.components or ("A", str(rows[first][0])[1:].strip("_()") or "B"),
        t_unit="C" if unit == "C" else "K",
        source=Source(Path(source).stem, Path(source), options=options),
    )
