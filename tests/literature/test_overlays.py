import numpy as np
import pytest

from fitkit.literature import add_overlays
from tests.literature.calculated import PAIR, X, compared, eutectic, ideal, points, said

THEIRS = np.array([0.3, 0.6, 0.7, 0.8, 0.9])
OFFSETS = np.array([50, 1, -1, 3, 1])


@pytest.fixture(scope="module")
def branch():
    return compared(points(X, ideal(X), noise=1e-6))


@pytest.mark.parametrize(
    ("x", "components"),
    [(THEIRS, PAIR), (THEIRS, ("A", "B")), (1 - THEIRS, PAIR[::-1]), (1 - THEIRS, ("A", "92-52-4"))],
)
def test_offsets_count_the_points_within_the_fitted_range(branch, x, components):
    result = add_overlays(branch, [points(x, ideal(THEIRS) + OFFSETS, components, noise=0)])
    (overlay,) = result.overlays
    assert overlay.x == pytest.approx(THEIRS)
    assert (overlay.n, overlay.mean_offset, overlay.rms_offset) == pytest.approx((4, 1, 3**0.5), abs=1e-4)
    assert not said(result, "overlay_mismatch")


def test_no_point_in_range(branch):
    result = add_overlays(branch, [points(np.array([0.1, 0.2]), np.array([330.0, 325.0]))])
    assert (result.overlays[0].n, result.overlays[0].rms_offset) == (0, None)
    assert "none of its points" in said(result, "overlay_mismatch")


def test_another_system_is_flagged(branch):
    result = add_overlays(branch, [points(X, ideal(X), ("benzene", "naphthalene"))])
    assert "benzene" in said(result, "overlay_mismatch")


def test_an_unnamed_overlay_that_runs_the_other_way_is_flagged_but_not_turned():
    x = np.linspace(0, 1, 21)
    result = add_overlays(
        compared(points(x, eutectic(x)), "diagram"), [points(1 - x, eutectic(x), ("A", "B"))]
    )
    assert result.overlays[0].x == pytest.approx(1 - x)
    assert "counts the other component" in said(result, "overlay_mismatch")


def test_an_overlay_in_celsius_marked_as_kelvin_is_flagged(branch):
    result = add_overlays(branch, [points(X, ideal(X) - 273.15, noise=0)])
    assert "273 K (rms)" in said(result, "overlay_mismatch")
