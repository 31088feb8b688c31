import dataclasses

import numpy as np
import pytest
from scipy.spatial import KDTree

import camcore as cc
from tests.designs import motion
from tests.spatial.posing import gap_to_follower, normals_of, points_of, travel

MOTION = motion(20)
ANGLES = np.arange(5.0, 360, 10)
INDEX = cc.Motion([cc.Rise(45, 240, "modified_sine"), cc.Dwell(120)], advance=45)
ROLLER_GEAR = cc.GloboidalCam(INDEX, 150, 12, 55, 70, rollers=8, form="rib")


def test_a_barrel_unrolls_to_its_motion():
    cam = cc.BarrelCam(MOTION, 10, 40, 50)
    pitch, moving = cam.surface(ANGLES, along=45, sheet="pitch"), MOTION.evaluate(ANGLES)
    np.testing.assert_allclose(pitch.x[0] + 1j * pitch.y[0], 45 * np.exp(1j * np.radians(ANGLES)), atol=1e-12)
    np.testing.assert_allclose(pitch.z[0], moving.displacement, atol=1e-12)
    np.testing.assert_allclose(
        np.tan(np.radians(pitch.pressure_angle[0])), np.abs(moving.velocity) / np.radians(45), atol=1e-12
    )
    assert (cam.surface(0, flank="a").z == -10).all()
    assert (cam.surface(0, flank="b").z == 10).all()


def test_a_cone_that_points_at_the_axis_rolls_in_a_dwell():
    plain, cone = (cc.BarrelCam(MOTION, 9, 40, 50, roller_taper=taper) for taper in (0, np.degrees(np.arctan(9 / 45))))
    assert plain.surface(140, rows=3).sliding[:, 0] == pytest.approx(np.radians([5, 0, 5]), abs=1e-12)
    assert cone.surface(140).sliding.max() < 1e-12


@pytest.mark.parametrize(
    ("cam", "start", "top"),
    [
        (cc.BarrelCam(MOTION, 8, 40, 50, arm_length=100, start_angle=0), (45, 0, 0), 100 * np.sin(np.radians(20))),
        (cc.GloboidalCam(MOTION, 150, 8, 40, 50, start_angle=0), (105, 0, 0), 45 * np.sin(np.radians(20))),
    ],
)
def test_a_rise_moves_a_swinging_roller_along_z(cam, start, top):
    pitch = points_of(cam.surface([0, 140], rows=1, sheet="pitch"))[0]
    assert [*pitch[0], pitch[1, 2]] == pytest.approx([*start, top], abs=1e-12)


def test_linear_and_spherical_cams_stand_as_drawn():
    plate = cc.LinearCam(MOTION, 360, 5, 12).surface([0, 140], rows=2)
    np.testing.assert_allclose(points_of(plate), [[[x, -5, 0], [x, 15, 140]] for x in (0, 12)], atol=1e-12)
    lever = cc.LinearCam(MOTION, 360, 5, 12, 50, 0).surface(140, along=12, sheet="pitch")
    assert points_of(lever)[0, 0] == pytest.approx([12, 50 * np.sin(np.radians(20)), 140 - 50 * np.cos(np.radians(20))])
    cone = cc.SphericalCam(MOTION, 35, 60, 8, 70, 85).surface([0, 140], rows=1)
    base, top = np.degrees(np.arctan2(np.hypot(cone.x, cone.y), cone.z))[0]
    assert base == pytest.approx(35)
    assert top > 45


@pytest.mark.parametrize(
    "cam", [ROLLER_GEAR, cc.BarrelCam(INDEX, 12, 70, 85, arm_length=90, pivot_distance=86, form="rib", rollers=8)]
)
def test_a_rib_runs_between_two_rollers_of_a_turret(cam):
    angles = np.arange(-355.0, 720, 10)
    leading, trailing = (cam.working_roller(angles, flank=flank) for flank in "ab")
    assert ((trailing - leading) % 8 == 1).all()
    for flank, rollers in (("a", leading), ("b", trailing)):
        points = points_of(cam.surface(angles, rows=3, flank=flank))
        gaps = np.array([gap_to_follower(cam, points, angles, -45 * roller) for roller in range(8)])
        np.testing.assert_allclose(gaps[rollers, :, np.arange(len(angles))], 0, atol=1e-9)
        np.testing.assert_allclose(points[:, :36], points[:, 36:72], atol=1e-9)
    assert cam.check().passed


@pytest.mark.parametrize("cam", [ROLLER_GEAR, cc.BarrelCam(MOTION, 8, 40, 50, form="rib", roller_spacing=30)])
def test_the_wall_is_the_least_distance_between_the_flanks(cam):
    near = points_of(cam.surface(points=720, rows=3, flank="a")).reshape(-1, 3)
    far = points_of(cam.surface(np.arange(-500, 500, 0.1), rows=31, flank="b", roller=0)).reshape(-1, 3)
    assert cam.check().min_wall.value == pytest.approx(KDTree(far).query(near)[0].min(), abs=0.03)


def test_a_rib_that_thins_to_nothing_is_undercut():
    cam = cc.BarrelCam(motion(40), 8, 40, 50, form="rib", roller_spacing=20)
    rise, fall = cam.check().undercuts
    assert rise[0] < 60 < rise[1] < fall[0] < 220 < fall[1]
    assert cam.check().min_wall.value < 0
    assert dataclasses.replace(cam, roller_spacing=30).check().passed


@pytest.mark.parametrize(("lead", "passed"), [(21, True), (19, False)])
def test_a_helical_groove_must_clear_its_next_turn(lead, passed):
    helix = cc.Motion([cc.Rise(lead, 360, "constant_velocity")], advance=lead)
    assert cc.BarrelCam(helix, 10, 40, 50).check().passed == passed


def test_a_groove_is_undercut_where_its_pitch_curve_is_sharper_than_the_roller():
    moving = motion(30, spans=(40, 140, 40, 140))
    dense = moving.evaluate(points=36_000)
    sharpest = np.abs(dense.acceleration * np.radians(40) / (np.radians(40) ** 2 + dense.velocity**2) ** 1.5).max()
    assert [
        cc.LinearCam(moving, 2 * np.pi * 40, k / sharpest, 5, form="groove").check().undercut for k in (0.999, 1.001)
    ] == [False, True]
    assert [cc.BarrelCam(moving, k / sharpest, 40, 50).check().undercut for k in (0.8, 1.2)] == [False, True]


def test_the_flanks_of_a_groove_face_each_other():
    cam = cc.example("globoidal").mechanism
    a, b = (cam.surface(ANGLES, flank=flank) for flank in "ab")
    np.testing.assert_allclose(points_of(b) - points_of(a), 30 * normals_of(a), atol=1e-11)
    turret = travel(cam, ANGLES) - 30 - 90 * cam.working_roller(ANGLES)
    assert (np.abs((turret + 180) % 360 - 180) <= 45).all()


def test_an_offset_moves_a_sliding_barrel_roller_along_y():
    cam = cc.BarrelCam(MOTION, 10, 40, 50)
    ahead, behind = (cam.surface(60 + step, rows=1, sheet="pitch") for step in (1e-3, -1e-3))
    here = cam.surface(60, rows=1, sheet="pitch")
    sideways = ((ahead.x - behind.x + 1j * (ahead.y - behind.y)) / (here.x + 1j * here.y)).imag * 45
    slope = (ahead.z - behind.z) / sideways
    found = cc.simulate(cam, {"offset": 1e-4}, angles=60, output="follower").error
    assert found / 1e-4 == pytest.approx(slope.item(), rel=1e-4)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: cc.BarrelCam(MOTION, 10, 50, 40), "less than outer_radius"),
        (lambda: cc.BarrelCam(MOTION, 0, 40, 50), "roller_radius"),
        (lambda: cc.BarrelCam(MOTION, 2, 40, 50, roller_taper=40), "positive all along"),
        (lambda: cc.BarrelCam(MOTION, "10", 40, 50), "must be a number"),
        (lambda: cc.BarrelCam(MOTION, 10, 40, 50, rollers=4), "Give arm_length"),
        (lambda: cc.BarrelCam(MOTION, 10, 40, 50, form="rib"), "Give roller_spacing"),
        (lambda: cc.BarrelCam(MOTION, 10, 40, 50, form="Groove"), "Did you mean 'groove'"),
        (lambda: cc.GloboidalCam(INDEX, 150, 12, 55, 70, rollers=6), "60° apart"),
        (lambda: cc.GloboidalCam(INDEX, 60, 12, 55, 70, rollers=8), "reach the cam's axis"),
        (lambda: cc.SphericalCam(MOTION, 10, 40, 5, 70, 85), "cannot rest on the base cone"),
        (lambda: cc.GloboidalCam(INDEX, 150, 12, 55, 70), "one roller would leave"),
        (lambda: cc.SpatialCam(MOTION, cc.Roller(5, (0, 9)), 90), "on the follower's own axis"),
        (lambda: cc.SpatialCam(MOTION, cc.Roller(5, (0, 9), 20), 90, output="prismatic"), "along the roller's own"),
        (lambda: cc.SpatialCam(INDEX, cc.Roller(9, (0, 9), 20), 90, rollers=8), "rollers overlap"),
        (lambda: cc.LinearCam(MOTION, -1, 5, 12), "travel"),
        (lambda: cc.DiskCam(INDEX, cc.TranslatingRoller(5), 40), "outline must close"),
        (lambda: cc.SpatialCam(MOTION, cc.TranslatingRoller(5)), "must be a Roller"),
        (lambda: cc.Roller(5, 10), "must be a pair"),
        (lambda: cc.SpatialCam(MOTION, cc.Roller(5, (0, 9), twist=5, taper=5), 90), "Give one of them"),
        (lambda: cc.SpatialCam(MOTION, cc.Roller(5, (0, 9), 50, slides=True), 90), "no place to slide to"),
        (
            lambda: cc.SpatialCam(motion(200), cc.Roller(5, (0, 9), arm_angle=5, taper=60), 20, output="prismatic"),
            "leaves no flank",
        ),
        (lambda: cc.SpatialCam(MOTION, cc.Face((0, 9)), 90, travel=100), "runs off to infinity"),
        (lambda: cc.SpatialCam(MOTION, cc.Face((0, 9), cone=5), 90), "conical face needs"),
        (lambda: cc.SpatialCam(motion(90), cc.DirectContact((0, 9)), 90), "at infinity"),
        (lambda: cc.SpatialCam(MOTION, cc.Face((0, 9)), 90, form="groove"), "only a Roller"),
    ],
)
def test_bad_designs(make, message):
    with pytest.raises(cc.CamError, match=message):
        make()
