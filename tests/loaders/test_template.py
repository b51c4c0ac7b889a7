import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from fitkit.loaders import template_bytes
from tests.loaders.files import POINTS, assert_points, codes, load, refusal

SAMPLE = Path(__file__).parents[1] / "samples" / "template-1.xlsx"


def filled(tmp_path, rows, **cells):
    book = openpyxl.load_workbook(io.BytesIO(template_bytes()))
    for row in rows:
        book["Points"].append(row)
    for address, value in cells.items():
        book["Points"][address] = value
    book.save(tmp_path / "run.xlsx")
    return tmp_path / "run.xlsx"


def test_points_alone_are_enough(tmp_path):
    data = load(filled(tmp_path, POINTS))
    assert_points(data)
    assert (data.components, data.u_T, data.solid_labels, codes(data)) == (("A", "B"), None, None, [])


def test_every_unit_in_the_lists_is_understood(tmp_path):
    sheet = openpyxl.load_workbook(io.BytesIO(template_bytes()))["Points"]
    compositions, scales = (
        rule.formula1.strip('"').split(",") for rule in sheet.data_validations.dataValidation
    )
    rows = [[0.5, 212.0]] * 3
    found = [load(filled(tmp_path, rows, A8=unit, B5=100, B6=100)).x[0] for unit in compositions]
    assert found == pytest.approx([0.5, 0.005, 0.5, 0.005, 0.5 / 10.5])
    assert [load(filled(tmp_path, rows, B8=unit)).T[0] for unit in scales] == pytest.approx(
        [212, 485.15, 373.15]
    )


def test_unfilled_or_later_template(tmp_path):
    assert "no points yet" in refusal(filled(tmp_path, [], B3="Sn", B5=118.7))
    assert "later fitkit" in refusal(filled(tmp_path, POINTS, A1="fitkit template, format 2"))


def test_sample_of_format_1():
    data = load(SAMPLE)
    assert_points(data, [0, 1 / 9, 1 / 3], [373.15, 363.15, 343.15])
    assert (data.components, data.molar_masses) == (("1,2-model", "model B"), {"A": 100, "B": 200})
    assert (data.t_unit, data.solid_labels, data.series) == ("C", ("A",) * 3, ("1", "1", "2"))
    np.testing.assert_allclose(data.u_T, 0.2)
    np.testing.assert_allclose(data.u_x, [0, 0.001 * 2 / 1.8**2, 0.001 * 2 / 1.5**2])
