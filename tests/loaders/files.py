"""One calculated data set, and writers that save rows in each format through other programs' libraries."""

import csv
import io
from dataclasses import dataclass

import numpy as np
import pytest

from fitkit.base.errors import InputError
from fitkit.base.options import ReadOptions
from fitkit.loaders import read

# Roughly the ideal liquidus of naphthalene.
X = [1.0, 0.925, 0.85, 0.75, 0.675, 0.6]
T = [353.35, 349.15, 344.65, 338.25, 333.05, 327.45]
CELSIUS = [80.2, 76.0, 71.5, 65.1, 59.9, 54.3]
PER_CENT = [100, 92.5, 85, 75, 67.5, 60]
POINTS = [[x, t] for x, t in zip(X, T, strict=True)]


@dataclass(frozen=True)
class Formatted:
    value: float
    code: str


def table(header, *columns):
    return [list(header), *map(list, zip(*columns, strict=True))]


def as_text(rows, separator=",", decimal=".", newline="\n"):
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, lineterminator=newline)
    for row in rows:
        writer.writerow([_shown(cell).replace(".", decimal) if _is_number(cell) else cell for cell in row])
    return out.getvalue()


def _is_number(cell):
    return isinstance(cell, int | float | Formatted)


def _shown(cell):
    return f"{cell.value * 100:.10g}%" if isinstance(cell, Formatted) else repr(cell)


def write_csv(path, rows, encoding="utf-8", **dialect):
    path.write_bytes(as_text(rows, **dialect).encode(encoding))
    return path


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def write_xlsx(path, *sheets, merged=()):
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for span in merged:
                sheet.merge_range(*span, "")
            for row, column, cell in _cells(rows):
                if isinstance(cell, Formatted):
                    sheet.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
                elif isinstance(cell, tuple):
                    sheet.write_formula(row, column, cell[0], None, cell[1])
                else:
                    sheet.write(row, column, cell)
    return path


def write_xls(path, *sheets, merged=()):
    import xlwt

    book = xlwt.Workbook()
    for number, rows in enumerate(sheets, start=1):
        sheet = book.add_sheet(f"Sheet{number}", cell_overwrite_ok=True)
        for top, left, bottom, right in merged:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in _cells(rows):
            if isinstance(cell, Formatted):
                sheet.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
            else:
                sheet.write(row, column, cell)
    book.save(str(path))
    return path


def write_ods(path, *sheets, merged=()):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    document = OpenDocumentSpreadsheet()
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merged}
    for number, rows in enumerate(sheets, start=1):
        sheet = Table(name=f"Sheet{number}")
        for r, row in enumerate(rows):
            line = TableRow()
            for c, cell in enumerate(row):
                if isinstance(cell, Formatted):
                    element = TableCell(valuetype="percentage", value=cell.value)
                elif isinstance(cell, tuple):
                    element, cell = TableCell(valuetype="float", formula=cell[0], value=cell[1]), cell[1]
                elif _is_number(cell):
                    element = TableCell(valuetype="float", value=cell)
                else:
                    element = TableCell(valuetype="string") if cell else TableCell()
                if (r, c) in spans:
                    element.setAttribute("numberrowsspanned", spans[r, c][0])
                    element.setAttribute("numbercolumnsspanned", spans[r, c][1])
                if cell is not None:
                    element.addElement(P(text=_shown(cell) if _is_number(cell) else cell))
                line.addElement(element)
            # LibreOffice pads every row and sheet to its full size.
            line.addElement(TableCell(numbercolumnsrepeated=16000))
            sheet.addElement(line)
        padding = TableRow(numberrowsrepeated=1_048_576 - len(rows))
        padding.addElement(TableCell(numbercolumnsrepeated=16384))
        sheet.addElement(padding)
        document.spreadsheet.addElement(sheet)
    document.save(str(path))
    return path


WORKBOOKS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}
WRITERS = WORKBOOKS | {"csv": write_csv}


def load(path, **options):
    return read(path, ReadOptions(**options))


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        load(path, **options)
    return str(caught.value)


def codes(data):
    return [warning.code for warning in data.warnings]


def assert_points(data, x=X, temperatures=T):
    np.testing.assert_allclose(data.x, x, rtol=0, atol=1e-12)
    np.testing.assert_allclose(data.T, temperatures, rtol=0, atol=1e-9)
