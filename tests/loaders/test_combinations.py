"""Any mixture of the ways to write one data set gives the same points."""

import tempfile
from pathlib import Path

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.loaders.files import CELSIUS, PER_CENT, WORKBOOKS, Formatted, T, X, assert_points, load, write_csv

MASSES = {"A": 25.94, "B": 41.99}
W = [x * 41.99 / (x * 41.99 + (1 - x) * 25.94) for x in X]

# The quantity, its unit, and its values.
COMPOSITIONS = [
    ("x(NaF)", None, X),
    ("x_A", None, [round(1 - x, 3) for x in X]),
    ("Molenbruch NaF", None, X),
    ("100x2", None, PER_CENT),
    ("NaF", "mol %", PER_CENT),
    ("x", "%", [Formatted(x, "0.0%") for x in X]),
    ("w(NaF)", None, W),
    ("LiF", "wt%", [100 - 100 * w for w in W]),
]
TEMPERATURES = [
    ("T", "K", T),
    ("Liquidus", "°C", CELSIUS),
    ("Temperatur", "°F", [round(32 + 1.8 * t, 2) for t in CELSIUS]),
    ("T_liq", "degC", [f"{t} ± 0.2" for t in CELSIUS]),
    ("T", "K", [f"{t}(5)" for t in T]),
    ("Teplota", None, [f"{t} °C".replace(".", ",") for t in CELSIUS]),
]
EXTRAS = [
    ("Sample", None, [11, 12, 13, 14, 15, 16]),
    ("1/T", "1/K", [1 / t for t in T]),
    ("ln x", None, np.log(X).tolist()),
    ("T_eut", "K", [None, *[313.0] * 5]),
    ("Remarks", None, ["clear", None, None, "cloudy; repeated, 2 times", None, None]),
]
TITLES = [
    [],
    [["Liquidus of LiF–NaF"]],
    [["Cooling curves"], ["Date:", "2024-05-01"], []],
    [[], ["Run", 7], []],
]
FOOTERS = [[], [[], ["Cooled at 2 K/min"]], [["Checked twice."]]]
TEXTS = st.fixed_dictionaries(
    {
        "encoding": st.sampled_from(
            ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp1250", "cp1251"]
        ),
        "separator": st.sampled_from(",;\t"),
        "decimal": st.sampled_from(".,"),
        "newline": st.sampled_from(["\n", "\r\n", "\r"]),
    }
)


@st.composite
def sheets(draw):
    columns = [draw(st.sampled_from(COMPOSITIONS)), draw(st.sampled_from(TEMPERATURES))]
    columns = draw(
        st.permutations(columns + draw(st.lists(st.sampled_from(EXTRAS), unique_by=str, max_size=3)))
    )
    joined = draw(st.sampled_from([None, "{} / {}", "{} ({})", "{} [{}]", "{}, {}"]))
    if joined:
        header = [[joined.format(name, unit) if unit else name for name, unit, _ in columns]]
    else:
        header = [[name for name, _, _ in columns], [unit for _, unit, _ in columns]]
    body = [list(row) for row in zip(*(values for _, _, values in columns), strict=True)]
    if draw(st.booleans()):
        body.insert(draw(st.integers(0, 6)), [None] * len(columns))
    if draw(st.booleans()):
        body.insert(draw(st.integers(0, 6)), ["n.d."] * len(columns))
    rows = header + body
    if draw(st.integers(0, 3)) == 0:
        rows = [list(column) for column in zip(*rows, strict=True)]
    margin = [None] * draw(st.integers(0, 2))
    return draw(st.sampled_from(TITLES)) + [margin + row for row in rows] + draw(st.sampled_from(FOOTERS))


@settings(max_examples=300)
@given(sheets(), st.sampled_from(list(WORKBOOKS)) | TEXTS)
def test_combinations(rows, form):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.ods"
        path = WORKBOOKS[form](path, rows) if isinstance(form, str) else write_csv(path, rows, **form)
        assert_points(load(path, components=("LiF", "NaF"), molar_masses=MASSES))
