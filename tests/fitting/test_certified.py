"""The engine against the NIST Statistical Reference Datasets, read in place with their certified values."""

import re

import numpy as np
import pytest

from fitkit.fitting import Parameter, Problem, Sample, fit

CURVES = {
    "Norris": lambda x, v: v["b0"] + v["b1"] * x,
    "NoInt1": lambda x, v: v["b1"] * x,
    "Misra1a": lambda x, v: v["b1"] * (1 - np.exp(-v["b2"] * x)),
    "DanWood": lambda x, v: v["b1"] * x ** v["b2"],
}


@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize("name", CURVES)
def test_estimates_to_six_digits_and_errors_to_four(published, name, start):
    lines = (published / "strd" / f"{name}.dat").read_text().splitlines()
    y, x = np.loadtxt(lines[60:]).T
    rows = [match for line in lines[:60] if (match := re.match(r"\s*([bB]\d)\s+=?([-+\d.E\s]+)$", line))]
    certified = {match[1].lower(): [float(number) for number in match[2].split()] for match in rows}
    # The linear sets have no start values of their own.
    free = {key: Parameter(row[start] if len(row) == 4 else 1.0 + start) for key, row in certified.items()}

    result = fit(Problem(Sample.of(x, y), CURVES[name], free))

    assert certified
    for key, (*_, value, error) in certified.items():
        assert result.values[key] == pytest.approx(value, rel=5e-7)
        assert result.standard_error(result.estimate(key)) == pytest.approx(error, rel=5e-5)
