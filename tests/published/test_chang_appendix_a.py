"""Chang 2007, appendix A: errors of velocity and acceleration in closed form. Angles are radians here."""

import numpy as np
import pytest
from numpy import cos, sin, tan

import camcore as cc
from tests import geometry

ANGLES = np.arange(0.5, 360, 7)


def state(name):
    """The cam; the follower's position and its derivatives per radian; and camcore's errors per unit of parameter."""
    cam = cc.example(name).mechanism
    moving = cam.motion.evaluate(ANGLES, rpm=30 / np.pi)
    unit = np.pi / 180 if "follower" in cam.angular else 1
    kinematics = unit * np.array(
        [geometry.nominal_position(cam, ANGLES), moving.velocity, moving.acceleration, moving.jerk]
    )

    def check(parameter, velocity, acceleration):
        size = 180 / np.pi if parameter in cam.angular else 1
        for derivative, expected in ((1, velocity), (2, acceleration)):
            found = cc.analyze(cam, {parameter: size}, angles=ANGLES, derivative=derivative, rpm=30 / np.pi)
            np.testing.assert_allclose(found.terms[parameter] * unit, expected, atol=1e-11, rtol=1e-10)

    return cam, kinematics, check


def of_tangent(phi, d1, d2):
    return (1 + tan(phi) ** 2) * d1, (1 + tan(phi) ** 2) * (2 * d1**2 * tan(phi) + d2)


def of_secant(phi, d1, d2):
    return d1 * tan(phi) / cos(phi), (d2 * tan(phi) + d1**2 * (1 + 2 * tan(phi) ** 2)) / cos(phi)


def test_translating_roller():
    cam, (length, v, a, j), check = state("translating_roller")
    e, r = cam.follower.offset, cam.follower.roller_radius
    phi, square = np.arctan2(v - e, length), length**2 + (v - e) ** 2
    d1 = (a * length - v * (v - e)) / square  # A.5
    d2 = length**2 * (j * length + a * (e - 3 * v)) + (v - e) ** 2 * (j * length + a * (v + e))
    d2 = (d2 + 2 * length * (v - e) * (v**2 - a**2)) / square**2  # A.6
    check("offset", *of_tangent(phi, d1, d2))  # A.3, A.4
    check("roller_radius", *of_secant(phi, d1, d2))  # A.9, A.10

    # A.20 and A.21, turned back by the cam angle.
    normal = np.exp(-1j * phi)
    point = length + 1j * e - r * normal
    slope = v - e + 1j * length - 1j * r * (1 - d1) * normal
    bend = a - length + 1j * (2 * v - e) + r * ((1 - d1) ** 2 + 1j * d2) * normal
    size, growth = np.abs(point), (slope / point).real
    shift = np.arcsin(v * cos(phi) / size)
    w1 = (a - v * growth) * cos(phi) - v * d1 * sin(phi)
    w2 = j - a * growth - v * (d1**2 + np.abs(slope / point) ** 2 + (bend / point).real - 2 * growth**2)
    w3 = (v * growth - 2 * a) * d1 - v * d2
    s1 = w1 / (size * cos(shift))  # A.15
    s2 = (w1 * (s1 * tan(shift) - growth) + w2 * cos(phi) + w3 * sin(phi)) / (size * cos(shift))  # A.16
    velocity = (d1 * tan(phi) * cos(shift) - s1 * sin(shift)) / cos(phi)  # A.13
    acceleration = ((1 + 2 * tan(phi) ** 2) * d1**2 + d2 * tan(phi) - s1**2) * cos(shift)
    check("profile", velocity, (acceleration - (2 * s1 * d1 * tan(phi) + s2) * sin(shift)) / cos(phi))  # A.14


def test_translating_flat():
    cam, (_, v, a, j), check = state("translating_flat")
    phi = np.radians(cam.follower.face_angle)
    check("face_angle", v * tan(phi) + a, a * tan(phi) + j)  # A.24, A.25
    check("offset", 0, 0)  # A.28, A.29


def instant_centre(pivot, v, a, j):
    """f + q and the derivatives of q (A.55, A.56)."""
    return pivot / (1 - v), pivot * a / (1 - v) ** 2, pivot * (j * (1 - v) + 2 * a**2) / (1 - v) ** 3


def test_oscillating_roller():
    cam, (xi, v, a, j), check = state("oscillating_roller")
    arm = cam.follower.arm_length
    reach, q1, q2 = instant_centre(cam.follower.pivot_distance, v, a, j)
    # The angle alpha of A.49 and A.50 is the direction from the instant centre to the roller.
    turn = arm * np.exp(-1j * xi)
    line, line1, line2 = reach - turn, q1 + 1j * v * turn, q2 + (1j * a + v**2) * turn
    phi = np.pi / 2 - np.angle(line) - xi
    d1, d2 = -(line1 / line).imag - v, -(line2 / line - (line1 / line) ** 2).imag - a  # A.47, A.48
    check("roller_radius", *np.divide(of_secant(phi, d1, d2), arm))  # A.59, A.60
    check("arm_length", *np.divide(of_tangent(phi, d1, d2), arm))  # A.63, A.64
    velocity = (v + d1) * cos(xi + phi) + d1 * tan(phi) * sin(xi + phi)  # A.45
    acceleration = (2 * (d1 * tan(phi) ** 2 - v) * d1 + tan(phi) * d2 - v**2) * sin(xi + phi)
    acceleration += (a + 2 * (v + d1) * d1 * tan(phi) + d2) * cos(xi + phi)  # A.46
    check("pivot_distance", -velocity / (arm * cos(phi)), -acceleration / (arm * cos(phi)))


def test_oscillating_flat():
    cam, (xi, v, a, j), check = state("oscillating_flat")
    reach, q1, q2 = instant_centre(cam.follower.pivot_distance, v, a, j)
    u, u1 = reach * cos(xi), q1 * cos(xi) - v * reach * sin(xi)  # A.82
    u2 = (q2 - v**2 * reach) * cos(xi) - (a * reach + 2 * v * q1) * sin(xi)  # A.83
    check("face_offset", u1 / u**2, (u * u2 - 2 * u1**2) / u**3)  # A.88, A.89
    acceleration = (v**2 * u**2 + u * u2 - 2 * u1**2) * sin(xi) + (2 * v * u * u1 - a * u**2) * cos(xi)
    check("pivot_distance", (u1 * sin(xi) - v * u * cos(xi)) / u**2, acceleration / u**3)  # A.80, A.81


def test_the_acceleration_error_jumps_where_a_cycloidal_move_starts():
    cam = cc.example("translating_flat").mechanism
    before, after = cc.analyze(cam, {"face_angle": 1}, angles=[-1e-9, 0], derivative=2).terms["face_angle"]
    assert (before, after) == pytest.approx((0, cam.motion.evaluate(0).jerk[0]), abs=1e-15)
