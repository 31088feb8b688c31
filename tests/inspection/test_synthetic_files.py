"""Files from an independent model, whose answers tests/data/README.md gives."""

from pathlib import Path

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import cam_a, lobes

DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize(("name", "ball"), [("surface.csv", 0), ("ball_centers_inch.xyz", 1), ("polar_german.csv", 0)])
def test_a_lobed_part(name, ball):
    found = cc.inspect_profile(cam_a(), cc.read_points(DATA / name), probe_radius=ball)
    assert np.abs(found.radial_error - lobes(found.angle)).max() < 5e-5
    assert found.scanned == ((0, 360),)


def test_a_misaligned_part():
    found = cc.inspect_profile(cam_a(), cc.read_points(DATA / "misaligned.txt"), align=True)
    assert (found.phase_error, *found.eccentricity) == pytest.approx((1.7, 0.05, -0.03), abs=1e-5)
    assert np.abs(found.radial_error).max() < 5e-5


def test_a_lift_table_with_dust():
    fit = cc.fit_motion(cc.read_readings(DATA / "lift_table.csv"))
    assert np.abs(fit.residual[fit.spike]) == pytest.approx([0.02] * 3, abs=2e-4)
    outline = geometry.outline(cc.DiskCam(fit.motion, cc.TranslatingFlat(), 17), np.arange(360.0))
    assert np.abs(np.abs(outline + 3) - 20).max() < 5e-5
