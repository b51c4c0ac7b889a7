"""The three models as an lmfit user calls them."""

import lmfit
import numpy as np
import pytest

from benchmarks.simulation import CAF2, caf2_curve, caf2_heat_capacities, component_curve, compound_curve
from fitkit import DissociationModel, PolymorphModel, SlopeModel

X = np.linspace(0.4, 1, 25)


def best(result, names):
    return {name: result.params[name].value for name in names}


@pytest.mark.parametrize("x", [X, 1 - X])
@pytest.mark.parametrize("prefix", ["", "first_"])
def test_slope(x, prefix):
    model, T = SlopeModel(prefix=prefix), component_curve(X, 353.4, 19000)
    expected = {f"{prefix}T_fus": 353.4, f"{prefix}dH_fus": 19000}
    assert isinstance(model, lmfit.Model)
    assert best(model.fit(T, model.guess(T, x=x), x=x), expected) == pytest.approx(expected, rel=1e-6)
    assert model.fit(T, x=x, dH_fus=38000).params[f"{prefix}k_st"].value == pytest.approx(2)


def test_dissociation():
    x_Z = np.linspace(0.7, 1, 10)
    result = DissociationModel().fit(compound_curve(x_Z, 1700, 58800, 0.5), x=x_Z / (1 + x_Z), dH_fus=58800)
    assert best(result, ["b0", "T_fus"]) == pytest.approx({"b0": 0.5, "T_fus": 1700}, rel=1e-6)


@pytest.mark.parametrize("with_heat_capacities", [False, True])
@pytest.mark.parametrize("x", [X, 1 - X])
def test_polymorph(x, with_heat_capacities):
    given = {
        name: known.heat_capacity for name, known in caf2_heat_capacities().items() if with_heat_capacities
    }
    result = PolymorphModel(**given).fit(caf2_curve(X, with_heat_capacities), x=x)
    assert best(result, CAF2) == pytest.approx(CAF2, rel=1e-6)
