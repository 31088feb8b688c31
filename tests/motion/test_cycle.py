import math
import pickle

import numpy as np
import pytest

import camcore as cc
from tests.designs import motion


def test_jumps_of_a_harmonic_rise_beside_dwells():
    peak = 20 * np.pi**2 / 2 / 120**2
    jumps = motion(20, "harmonic").jumps
    assert [(jump.angle, jump.quantity) for jump in jumps] == [(at, "acceleration") for at in (0, 120, 160, 280)]
    assert [jump.size for jump in jumps] == pytest.approx([peak, peak, -peak, -peak])


@pytest.mark.parametrize(
    ("law", "quantities"),
    [("constant_velocity", {"velocity"}), ("modified_trapezoid", {"jerk"}), ("polynomial_4567", set())],
)
def test_only_real_jumps_are_reported(law, quantities):
    assert {jump.quantity for jump in motion(law=law).jumps} == quantities


def test_displacement_is_measured_from_the_lowest_position():
    cycle = cc.Motion([cc.Fall(8, 180), cc.Rise(8, 180)])
    assert cycle.stroke == pytest.approx(8)
    assert cycle.evaluate([0, 90, 180]).displacement == pytest.approx([8, 4, 0])


def test_a_piece_of_ones_own():
    found = cc.Motion([cc.Piece(360, sinusoids=[(1, -3, 4)])]).evaluate()
    turn = np.radians(found.angle)
    np.testing.assert_allclose(found.displacement, 5 - 3 * np.cos(turn) + 4 * np.sin(turn), atol=1e-12)


def test_rpm_gives_derivatives_per_second():
    per_degree, per_second = motion().evaluate(25), motion().evaluate(25, rpm=100)
    for order, name in enumerate(("displacement", "velocity", "acceleration", "jerk")):
        assert getattr(per_second, name) == pytest.approx(getattr(per_degree, name) * 600**order)


def test_angles_in_any_order_and_range():
    angles = np.random.default_rng(0).integers(0, 2880, 1000) / 8
    turns = np.random.default_rng(1).integers(-(10**9), 10**9, 1000)
    expected = motion().evaluate(points=2880).displacement[(angles * 8).astype(int)]
    np.testing.assert_array_equal(motion().evaluate(angles + 360 * turns).displacement, expected)


def test_motions_are_values():
    assert pickle.loads(pickle.dumps(motion())) == motion() != motion(law="harmonic")
    assert hash(motion()) == hash(motion())
    assert cc.Rise(1, 2) != cc.Fall(1, 2)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: motion(spans=(120, 40, 120, 70)), "span 350°.*Add 10°"),
        (lambda: cc.Motion([cc.Rise(25, 180), cc.Fall(24, 180)]), "ends 1 above its start"),
        (lambda: cc.Motion([]), "span 0°"),
        (lambda: cc.Motion([360]), "list of segments"),
        (lambda: cc.Motion(cc.Dwell(360)), "list of segments"),
        (lambda: cc.Rise(25, 120, "cycloid"), "Did you mean 'cycloidal'"),
        (lambda: cc.Rise(math.nan, 120), "lift is nan"),
        (lambda: cc.Rise("25", 120), "lift is '25', but must be a number"),
        (lambda: cc.Fall(-25, 120), "lift is -25, but must be positive"),
        (lambda: cc.Dwell(0), "over is 0"),
        (lambda: cc.Motion([cc.Piece(360, [0, math.inf])]), "coefficient is inf"),
        (lambda: cc.Piece(360, sinusoids=[1, 2]), "sinusoids must be"),
    ],
)
def test_bad_motions(make, message):
    with pytest.raises(cc.DesignError, match=message):
        make()


@pytest.mark.parametrize("rpm", [0, -1, math.nan])
def test_bad_speed(rpm):
    with pytest.raises(cc.CamError, match="rpm is"):
        motion().evaluate(rpm=rpm)


def test_a_motion_that_advances():
    index = cc.Motion([cc.Rise(90, 120), cc.Dwell(240)], advance=90)
    turns = np.array([-2, -1, 0, 1, 1000])
    moving = index.evaluate(60 + 360 * turns)
    np.testing.assert_allclose(moving.displacement, 45 + 90 * turns, atol=1e-10)
    np.testing.assert_allclose(moving.velocity, 1.5)
    assert index.evaluate([360 - 1e-9, 360]).displacement == pytest.approx([90, 90])
    assert {jump.angle for jump in index.jumps} == {0, 120}
    assert pickle.loads(pickle.dumps(index)) == index
    with pytest.raises(cc.DesignError, match="advance"):
        cc.Motion(index.segments, advance=60)
    with pytest.raises(cc.DesignError, match="advance"):
        cc.DiskCam(index, cc.TranslatingRoller(5), 40)
