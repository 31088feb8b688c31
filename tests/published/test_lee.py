"""M. K. Lee, Design for Manufacturability of Speed-Reduction Cam Mechanisms, MEng thesis, McGill, 2001.

The thesis does not give its rollers' radius: 8 mm and 14 mm reproduce its tables.
"""

import numpy as np
import pytest

import camcore as cc
from camcore.manufacture.balancing import disc_offset

TABLES = [
    ("external", 5, 75, 8, {0.65: 57.70, 0.66: 55.55, 0.67: 53.26, 0.68: 50.79, 0.69: 48.14, 0.6944: 46.92}),
    ("external", 8, 100, 8, {0.782: 47.83, 0.784: 47.11, 0.786: 46.39, 0.788: 45.63, 0.79: 44.87, 0.7901: 44.85}),
    ("internal", 8, 100, 14, {1.3062: 42.69, 1.31: 43.36, 1.32: 45.07, 1.33: 46.70, 1.34: 48.29, 1.35: 49.79}),
]


@pytest.mark.parametrize(("layout", "ratio", "distance", "roller", "rows"), TABLES)
def test_tables_4_1_to_4_3(layout, ratio, distance, roller, rows):
    found = [cc.SpeedReducer(ratio, distance, r * distance, roller, layout) for r in rows]
    assert [one.max_pressure_angle for one in found] == pytest.approx(list(rows.values()), abs=0.03)
    assert all(one.convex for one in found)
    best = cc.SpeedReducer.best_convex(ratio, distance, roller, layout)
    assert best.roller_circle_radius / distance == pytest.approx(min(rows, key=rows.get), abs=1e-4)


def test_the_extension_angle_and_the_service_factor():
    reducer = cc.example("speed_reducer").mechanism
    assert np.radians(reducer.extension_angle) == pytest.approx(0.732136, abs=5e-7)
    assert reducer.service_factor == pytest.approx(0.85, abs=0.001)


def test_the_limits_of_equations_4_9_to_4_12():
    for layout, limit, r in (("external", 1 / (1 + 1 / 8), 0.78), ("internal", 1 / (1 - 1 / 8), 1.4)):
        reducer = cc.SpeedReducer(8, 100, 100 * r, 4, layout)
        assert (reducer.convex_limit, reducer.undercut_limit) == pytest.approx((100 * limit**2, 100 * limit))
        for factor in (0.9999, 1.0001):
            near = cc.SpeedReducer(8, 100, factor * reducer.convex_limit, 4, layout)
            assert near.convex == (near.profile().curvature.min() > 0) == ((factor < 1) == (layout == "external"))


def test_the_pseudo_convex_cam_is_refused():
    with pytest.raises(cc.DesignError, match=r"below 0\.8333.*loop.*pseudo-convex.*52\.08"):
        cc.SpeedReducer(5, 75, 0.88 * 75, 8)


@pytest.mark.parametrize(
    ("r", "range_", "by_length", "by_angle"), [(0.82, 10.902, 0.574, 0.739), (0.7901, 5.213, 0.318, 0.383)]
)
def test_curvature_and_loss_of_circularity(r, range_, by_length, by_angle):
    """As recomputed. The printed ranges are 10.8990 and 5.2156, and the printed losses do not follow from them."""
    cam = cc.SpeedReducer(8, 100, 100 * r, 8)
    assert 100 * np.ptp(cam.profile(points=36_000).curvature) == pytest.approx(range_, abs=5e-4)
    assert cc.machinability(cam).loss_of_circularity == pytest.approx(by_length, abs=5e-4)
    assert cc.machinability(cam, by="angle").loss_of_circularity == pytest.approx(by_angle, abs=5e-4)


def test_the_counterweight_of_chapter_5():
    """From the thesis's own area and centroid, for cams 26 apart and counterweights 12.5 beyond them."""
    first_moment = 1960 * 12.0653 * 6 * 26 / (26 + 2 * 12.5) / 8
    assert disc_offset(first_moment, 9.5) == pytest.approx(8.694, abs=5e-4)
