"""Chang 2007, section 3.5: the shift-angle method beside exact answers."""

import dataclasses

import numpy as np
import pytest

import camcore as cc
from camcore.kernels import normal_from_radial
from tests.designs import motion

ECCENTRICITY, PIVOT, ARM, RADIUS, ROLLER = 60, 140, 130, 100, 20
ANGLES = np.arange(36_000) / 100


def swing(angle, radius=RADIUS):
    """The arm's angle on the eccentric circle, from its four-bar linkage."""
    centre = PIVOT - ECCENTRICITY * np.exp(1j * np.radians(angle))
    corner = np.arccos((ARM**2 + np.abs(centre) ** 2 - (radius + ROLLER) ** 2) / (2 * ARM * np.abs(centre)))
    return np.degrees(corner - np.angle(centre))


def circle(oversize=0.0):
    """The cam of that motion's Fourier series. A smaller roller on the same path leaves a larger circle."""
    series = np.fft.rfft(swing(np.arange(512) * 360 / 512)) / 256
    cycle = cc.Motion([cc.Piece(360, sinusoids=[(k, series[k].real, -series[k].imag) for k in range(1, 80)])])
    follower = cc.OscillatingRoller(PIVOT, ARM, ROLLER - oversize)
    return cc.DiskCam(cycle, follower, RADIUS - ECCENTRICITY + oversize, "ccw")


def test_the_outline_is_the_circle():
    profile = circle().profile()
    np.testing.assert_allclose(np.hypot(profile.x - ECCENTRICITY, profile.y), RADIUS, atol=1e-9, rtol=0)
    np.testing.assert_allclose(profile.curvature, 1 / RADIUS, atol=1e-10, rtol=0)


def test_radial_error_of_a_circle_22_micrometres_oversize():
    gap, profile = cc.compare_profiles(circle(), circle(0.022), angles=ANGLES), circle().profile(ANGLES)
    point = profile.x + 1j * profile.y
    centre = ECCENTRICITY * np.abs(point) / point  # As seen along the ray.
    closed_form = centre.real + np.sqrt((RADIUS + 0.022) ** 2 - centre.imag**2) - np.abs(point)
    np.testing.assert_allclose(gap.radial_error, closed_form, atol=1e-9, rtol=0)
    np.testing.assert_allclose(gap.normal_error, 0.022, atol=1e-11, rtol=0)

    for half, angle in ((ANGLES < 240, 160.69), (ANGLES >= 240, 326.45)):
        assert round(1000 * gap.radial_error[half].max(), 4) == 27.4983
        assert ANGLES[half][gap.radial_error[half].argmax()] == pytest.approx(angle, abs=0.02)
    estimate = 0.022 / np.cos(np.radians(profile.shift_angle))
    assert round(1000 * np.abs(estimate - gap.radial_error).max(), 4) == 0.0017


@pytest.mark.parametrize(
    ("oversize", "arc_seconds", "percent"), [(0.022, "0.004551", "0.009"), (0.54, "2.7323", "0.2196")]
)
def test_follower_error_on_the_oversize_circle(oversize, arc_seconds, percent):
    cam, actual = circle(), circle(oversize)

    def radial_error(angles):
        return cc.compare_profiles(cam, actual, angles=angles).radial_error

    exact = cc.simulate(cam, {"profile": radial_error}, angles=ANGLES).error
    np.testing.assert_allclose(exact, swing(ANGLES, RADIUS + oversize) - swing(ANGLES), atol=1e-9, rtol=0)

    miss = cc.analyze(cam, {"profile": 1}, angles=ANGLES).terms["profile"] * radial_error(ANGLES) - exact
    for found, printed in ((3600 * np.abs(miss).max(), arc_seconds), (100 * np.abs(miss / exact).max(), percent)):
        assert round(found, len(printed) - 2) == float(printed)
    if oversize == 0.022:
        assert round(exact.max(), 6) == round(exact[0], 6) == 0.016092
        assert ANGLES[np.abs(miss).argmax()] == pytest.approx(333.48, abs=0.02)


def test_the_second_order_correction_at_it13():
    cam, actual = circle(), circle(0.54)
    deviations = {"profile": lambda angles: cc.compare_profiles(cam, actual, angles=angles).radial_error}
    exact = swing(ANGLES, RADIUS + 0.54) - swing(ANGLES)
    miss = np.abs(cc.simulate(cam, deviations, angles=ANGLES, method="second_order").error - exact)
    assert round(100 * (miss / exact).max(), 5) == 0.00079
    assert round(3600 * miss.max(), 6) == 0.011256


def test_a_cam_cut_to_the_wrong_law():
    cam = cc.example("oscillating_roller").mechanism
    wrong = dataclasses.replace(cam, motion=motion(25, "modified_constant_velocity"))
    gap = cc.compare_profiles(cam, wrong, angles=ANGLES)
    estimate = normal_from_radial(gap.radial_error, cam.profile(ANGLES).shift_angle)
    for values, printed, angle in [
        (-gap.radial_error, 2.2369, 84.75),
        (gap.radial_error, 2.2909, 244.89),
        (-gap.normal_error, 2.1745, 84.8),
        (gap.normal_error, 2.1792, 244.76),
        (-estimate, 2.1781, 85.32),
        (estimate, 2.1772, 245.62),
        (1000 * np.abs(gap.normal_error - estimate), 76.702, 233.43),
    ]:
        assert round(values.max(), len(str(printed).partition(".")[2])) == printed
        assert ANGLES[values.argmax()] == pytest.approx(angle, abs=0.02)
