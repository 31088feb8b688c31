"""The closed forms and theorems of González-Palacios 1993. Its cams turn counter-clockwise."""

import dataclasses

import numpy as np
import pytest

import camcore as cc
from tests.designs import motion
from tests.spatial.posing import applied, gap_to_follower, points_of, pose, screw, slide, travel

MOTION = motion(20)
ANGLES = np.arange(3.0, 360, 7)
SWING, RATE = MOTION.evaluate(ANGLES).displacement, MOTION.evaluate(ANGLES).velocity
INDEX = cc.Motion([cc.Rise(72, 120), cc.Dwell(240)], advance=72)
MOVING = np.arange(3.0, 120, 6)
STEADY = cc.Motion([cc.Piece(360, [0, 90], [(1, 0, 5)])], advance=90)
PLANAR = cc.Pricam(4, 120, cc.Roller(8, (0, 12), arm_length=32), center_distance=100)
SPHERICAL = cc.Pricam(4, 120, cc.Roller(0, (60, 80), arm_angle=27, taper=6), shaft_angle=90)
INTERNAL = cc.Pricam(8, 220, cc.Roller(8, (0, 12), arm_length=200), center_distance=100, shaft_angle=0)


def sin(degrees):
    return np.sin(np.radians(degrees))


def cos(degrees):
    return np.cos(np.radians(degrees))


def cam_of(follower, distance, shaft, start=0, moving=MOTION, **options):
    return cc.SpatialCam(moving, follower, distance, shaft, start, rotation="ccw", **options)


def require_tangent(angles, tangents):
    np.testing.assert_allclose(
        angles, np.broadcast_to(np.degrees(np.arctan(np.abs(tangents))), angles.shape), atol=1e-9
    )


def test_eq_3_81_spherical():
    found = cam_of(cc.Roller(0, (50, 70), arm_angle=55, taper=7), 0, 80, 230).surface(ANGLES)
    turn = 230 + SWING
    require_tangent(
        found.pressure_angle, ((RATE - cos(80)) * sin(55) - sin(80) * cos(55) * cos(turn)) / (sin(80) * sin(turn))
    )
    assert found.sliding.max() < 1e-12


def test_eq_3_86_planar():
    found = cam_of(cc.Roller(9, (0, 10), 70), 100, 0, 225).surface(ANGLES)
    require_tangent(found.pressure_angle, (70 * (RATE - 1) - 100 * cos(225 + SWING)) / (100 * sin(225 + SWING)))
    assert found.sliding.max() < 1e-12


def test_eq_3_87_cylindrical():
    found = cam_of(cc.Roller(9, (50, 65), 90), 88, 90, 170).surface(ANGLES)
    require_tangent(
        found.pressure_angle, (found.along * sin(170 + SWING) + 90 * RATE) / (found.along * cos(170 + SWING))
    )


def test_eq_3_88_globoidal():
    found = cam_of(cc.Roller(9, (40, 55), arm_angle=90), 150, 90, -100).surface(ANGLES)
    require_tangent(found.pressure_angle, found.along * RATE / (150 + found.along * sin(SWING - 100)))


def test_eqs_3_94_and_3_97_sliding_cams():
    swinging = cam_of(cc.Roller(9, (0, 10), 60), 0, 70, 75, travel=400).surface(ANGLES)
    rate = np.radians(RATE) * 360 / 400
    require_tangent(swinging.pressure_angle, (60 * rate - sin(70) * cos(75 + SWING)) / (sin(75 + SWING) * sin(70)))
    sliding = cam_of(cc.Roller(9, (0, 10), arm_angle=90), 0, 70, 90, travel=400, output="prismatic").surface(ANGLES)
    require_tangent(sliding.pressure_angle, (RATE * 360 / 400 - cos(70)) / sin(70))
    assert sliding.sliding.max() < 1e-12


@pytest.mark.parametrize("shaft", [90, 270, 55])
def test_theorems_2_2_and_3_2_rolling_needs_a_square_slide(shaft):
    """Otherwise the sliding is that of eqs. 2.21b, 2.28b and 3.59b."""
    lifting, passing = np.abs(INDEX.evaluate(MOVING).velocity * cos(shaft)), np.abs(400 / 360 * cos(shaft))
    roller = cc.Roller(5, (0, 10), arm_angle=-shaft)
    for cam, expected in (
        (cam_of(cc.DirectContact((0, 10)), 30, shaft, moving=INDEX, output="prismatic"), lifting),
        (cam_of(cc.DirectContact((0, 10)), 30, shaft, moving=STEADY, travel=400), passing),
        (cam_of(roller, 0, shaft, moving=INDEX, output="prismatic", start_offset=90), lifting),
        (
            cam_of(
                dataclasses.replace(roller, slides=True), 0, shaft, moving=INDEX, output="prismatic", start_offset=90
            ),
            0,
        ),
        (cam_of(cc.Roller(5, (0, 10), 60), 0, shaft, 80, travel=400), passing),
    ):
        np.testing.assert_allclose(cam.surface(MOVING).sliding, np.broadcast_to(expected, (11, 20)), atol=1e-12)


@pytest.mark.parametrize(("distance", "shaft"), [(100, 180), (0, 70), (100, 60)])
def test_eqs_2_16_2_18_and_5_4_direct_contact(distance, shaft):
    cam, moving = cc.IndexingCam(5, 120, cc.DirectContact((100, 140)), distance, shaft), INDEX.evaluate(MOVING)
    rate, found = moving.velocity, cam.surface(MOVING, rows=2)
    square = rate**2 - 2 * rate * cos(shaft) + 1
    lean, gap = (
        np.degrees(np.arctan2(-rate * sin(shaft), 1 - rate * cos(shaft))),
        distance * (rate**2 - rate * cos(shaft)) / square,
    )
    line = screw("z", -MOVING, 0) @ screw("x", lean, gap)
    np.testing.assert_allclose(points_of(found), applied(line, found.along[..., None] * [0, 0, 1]), atol=1e-10)
    np.testing.assert_allclose(found.sliding[0], np.radians(rate * sin(shaft) * distance / np.sqrt(square)), atol=1e-12)
    if distance * sin(shaft) < 1e-9:
        for angles in (found.pressure_angle, found.inverse_pressure_angle):
            require_tangent(angles, rate * np.sqrt(square) / np.degrees(moving.acceleration))


def test_the_surfaces_of_figure_4_2_overlap():
    cam, angles = cc.IndexingCam(5, 120, cc.DirectContact((25, 85)), 100, 60), np.arange(0.5, 120)
    with pytest.warns(cc.CamWarning, match="undercut"):
        both = [cam.surface(angles, rows=9, sheet=sheet) for sheet in ("flank", "follower")]
    relative = sum(one.min_curvature + one.max_curvature for one in both).min(axis=0)
    inside = [any(start < angle < end for start, end in cam.check().undercuts) for angle in angles]
    assert (relative < 0).tolist() == inside


def test_eqs_3_100_to_3_104_faces():
    turn = 215 + SWING
    flat = cam_of(cc.Face((0, 10), offset=6), 100, 0, 215).surface(ANGLES, along=0)
    arm = 100 * cos(turn) / (RATE - 1)
    expected = 100 * np.exp(-1j * np.radians(ANGLES)) + (arm + 6j) * np.exp(1j * np.radians(turn - ANGLES))
    np.testing.assert_allclose(flat.x[0] + 1j * flat.y[0], expected, atol=1e-10)
    inclined = cam_of(cc.Face((0, 10), tilt=-60), 0, 60, 0, output="prismatic", start_offset=-90, moving=motion(5))
    assert np.ptp(inclined.surface(ANGLES).pressure_angle) < 1e-10
    cone = cam_of(cc.Face((50, 70), cone=8), 0, 80, 120)
    assert cone.surface(ANGLES, sheet="pitch").pressure_angle.max() < 1e-10
    assert cone.check().passed


def test_the_hyperboloid_roller_has_eq_3_98_only_at_its_throat():
    """The thesis takes a straight line of the roller as the contact. The roller would cut into the surface of it."""
    cam = cc.example("hyperboloid").mechanism
    moving, tool = cam.motion.evaluate(ANGLES), cam.follower
    turn, rate = cam.start_angle + moving.displacement, moving.velocity
    beta = cam.shaft_angle - np.degrees(np.arctan2(rate * sin(cam.shaft_angle), rate * cos(cam.shaft_angle) - 1))
    side = np.degrees(
        np.arctan2(
            -sin(beta) * sin(turn), cos(beta) * sin(tool.arm_angle) + cos(tool.arm_angle) * sin(beta) * cos(turn)
        )
    )
    throats = pose(cam, ANGLES, travel(cam, ANGLES)) @ screw("z", side + np.array([[0], [180]]), slide(cam, ANGLES))
    found = points_of(cam.surface(ANGLES, along=0))
    misses = np.abs(applied(throats, np.array([tool.radius, 0, 0])) - found).max(axis=(1, 2))
    assert misses.min() < 1e-9
    for twist in (tool.twist, -tool.twist):
        ends = applied(throats[misses.argmin()] @ screw("x", twist, tool.radius), np.array([0, 0, 8.0]))
        assert gap_to_follower(cam, ends, ANGLES + np.linspace(-5, 5, 101)[:, None]).min() < -1e-3


@pytest.mark.parametrize(
    ("pricam", "arm", "limit"),
    [(PLANAR, "arm_length", 40), (SPHERICAL, "arm_angle", 33.69), (INTERNAL, "arm_length", 169.23)],
)
def test_theorems_5_1_and_5_2(pricam, arm, limit):
    assert round(pricam.undercut_limit, 2) == limit
    assert pricam.primary.check().passed
    assert pricam.secondary.check().passed
    beyond = 0.98 if pricam is INTERNAL else 1.02
    at, past = (
        dataclasses.replace(
            pricam.secondary, follower=dataclasses.replace(pricam.follower, **{arm: k * pricam.undercut_limit})
        )
        for k in (1, beyond)
    )
    with pytest.warns(cc.CamWarning, match="undercut"):
        assert at.surface(pricam.over / 2, sheet="pitch").sliding.max() < 1e-12
    assert past.check().undercut


@pytest.mark.parametrize("pricam", [PLANAR, SPHERICAL, INTERNAL])
def test_pricam_always_has_positive_and_negative_action(pricam):
    cycle, half = pricam.cycle(np.arange(0.5, 1080)), pricam.over / 2
    phase, turn = cycle.angle % 360, cycle.angle // 360
    first, second = phase < half, (phase > half) & (phase < pricam.over)
    assert (cycle.primary_action == 1 * first - second).all()
    assert (cycle.secondary_action[first | second] == (1 * second - first)[first | second]).all()
    assert ((cycle.secondary_pressure_angle < 90) == (cycle.secondary_action > 0)).all()
    assert (cycle.roller == turn + (phase > pricam.over)).all()
    assert (cycle.locking_roller == np.where(phase > pricam.over, turn, -1)).all()
    assert pricam.cycle([1e-3, half + 1e-6]).primary_pressure_angle == pytest.approx([0, 90], abs=0.01)
    assert (pricam.secondary.working_roller(cycle.angle) == cycle.roller).all()
    assert pricam.cycle(pricam.over - 1e-3).secondary_action == 1
    assert max(cam.check().max_sliding.value for cam in pricam.cams.values()) < 1e-12


@pytest.mark.parametrize("pricam", [PLANAR, SPHERICAL, INTERNAL])
def test_the_secondary_cam_closes_and_clears_every_roller(pricam):
    cam = pricam.secondary
    outline = points_of(cam.surface(points=1440, rows=1))[0]
    steps = np.linalg.norm(outline - np.roll(outline, 1, axis=0), axis=-1)
    assert steps[0] == pytest.approx(steps[1], rel=1e-9)
    if pricam is not SPHERICAL:  # There the roller's cone goes on through the origin.
        angles = np.arange(0.0, 360, 5)[:, None]
        gaps = [gap_to_follower(cam, outline, angles, k * 360 / pricam.stations) for k in range(pricam.stations)]
        assert np.min(gaps) > -1e-9
        assert (np.sort(np.min(gaps, axis=2), axis=0)[1, angles[:, 0] > pricam.over] < 0.01).all()


def test_a_pricam_must_roll():
    with pytest.raises(cc.DesignError, match="rolls purely only"):
        dataclasses.replace(PLANAR, shaft_angle=150)
