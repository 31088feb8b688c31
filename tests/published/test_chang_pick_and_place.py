"""Chang 2007, sections 3.7 and 4.3."""

import numpy as np
import pytest

import camcore as cc
from tests import geometry

DESIGN = cc.example("pick_and_place")
DEVICE = DESIGN.mechanism


@pytest.mark.parametrize(
    ("cam", "quantity", "printed", "angle"),
    [
        ("b", "alpha", "14.47", 33.52),
        ("b", "shift", "-27", 33.57),  # Misprinted as 33.75. The same move 165° later has it at 198.57.
        ("b", "pressure", "25.81", 35.63),
        ("b", "shift", "27.48", 101.71),
        ("b", "alpha", "63.25", 101.83),
        ("b", "pressure", "-23.77", 103.92),
        ("a", "shift", "47.17", 142.72),
        ("a", "alpha", "76.67", 145.58),
        ("a", "pressure", "-23.02", 153.75),
        ("a", "shift", "-32.86", 315.36),
        ("a", "alpha", "8", 318.43),
        ("a", "pressure", "51.5", 331.91),
    ],
)
def test_table_3_5(cam, quantity, printed, angle):
    angles = angle + np.arange(-200, 201) / 200
    profile = DEVICE.cams[cam].profile(angles)
    # The thesis keeps the pressure angle's sign of a clockwise cam.
    pressure = -profile.pressure_angle
    alpha = 90 - pressure - geometry.nominal_position(DEVICE.cams[cam], angles)
    values = {"alpha": alpha, "pressure": pressure, "shift": profile.shift_angle}[quantity]
    index = values.argmax() if values[200] > values[0] else values.argmin()
    assert round(values[index], 2) == float(printed)
    assert angles[index] == pytest.approx(angle, abs=0.02)


def test_the_largest_radii_and_the_tolerances_that_follow():
    assert [round(DEVICE.dimensions[f"profile_{cam}"], 3) for cam in "ab"] == [68.008, 72]
    limits = [cc.grade_limit(grade, DEVICE.dimensions[name]) for name, grade in DESIGN.tolerances.items()]
    assert np.multiply(limits, 1000) == pytest.approx([19, 19, 19, 19, 29, 25, 19, 11, 29, 29, 22, 22, 19, 19])


@pytest.mark.parametrize(
    ("output", "column", "printed", "angle"),
    [
        ("horizontal", "worst_case", 414.47, 331.68),
        ("horizontal", "rss", 167.81, 331.42),
        ("vertical", "worst_case", 235.69, 200.42),
        ("vertical", "rss", 90.4, 200.72),
    ],
)
def test_the_largest_errors(output, column, printed, angle):
    found = cc.analyze(DEVICE, DESIGN.tolerances, output=output, points=4).maximum(column)
    assert round(1000 * found.value, 2) == printed
    assert found.angle == pytest.approx(angle, abs=0.02)


@pytest.mark.parametrize(
    ("rss", "spread", "indices", "profiles"),
    [
        ((0.22, 0.13), (0.035, 0.021), (0.0454283, 0.0461793, 0.0386687), (0.02754, 0.04511)),
        ((0.35, 0.21), (0.054, 0.033), (0.0705607, 0.0738626, 0.0408430), (0.04325, 0.07288)),
    ],
    ids=["Table 4.2", "Table 4.3"],
)
def test_the_optimal_allocation(rss, spread, indices, profiles):
    limits = {
        "rss": dict(zip(DEVICE.outputs, rss, strict=True)),
        "spread": dict(zip(DEVICE.outputs, spread, strict=True)),
    }
    found = cc.allocate(DEVICE, DEVICE.parameters, **DESIGN.allocation | limits)
    assert round(found.ci, 7) == indices[0]
    assert (found.mi, found.ai) == pytest.approx(indices[1:], rel=1e-3)
    assert (found.tolerances["profile_a"], found.tolerances["profile_b"]) == pytest.approx(profiles, rel=0.01)
    assert set(found.active) == {
        "rss of horizontal",
        "rss of vertical",
        "spread of horizontal",
        "tightest follower_arm_a",
        "widest guide_offset",
    }
    assert found.confirmed
    for output, largest, widest in zip(DEVICE.outputs, rss, spread, strict=True):
        dense = cc.analyze(DEVICE, found.tolerances, output=output, points=100_000).rss
        assert dense.max() <= largest
        assert np.ptp(dense) <= widest
