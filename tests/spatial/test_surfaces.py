import dataclasses
import pickle

import numpy as np
import pytest

import camcore as cc
from tests.designs import motion, random_cam
from tests.geometry import nominal_position
from tests.spatial.posing import KINDS, applied, gap_to_follower, normals_of, points_of, pose, random_spatial, travel

ANGLES = np.arange(7.0, 360, 13)
INDEX = cc.Motion([cc.Rise(60, 200), cc.Dwell(160)], advance=60)
CASES = [(kind, seed) for kind in KINDS for seed in range(3)]


def curvatures(draw, angles, along, step=0.02):
    """The normal and the principal curvatures, from differences of the points alone."""
    grid = np.array([[points_of(draw(angles + i * step, along + j * step)) for j in (-1, 0, 1)] for i in (-1, 0, 1)])
    u, v = (grid[2, 1] - grid[0, 1]) / (2 * step), (grid[1, 2] - grid[1, 0]) / (2 * step)
    uu, vv = grid[2, 1] + grid[0, 1] - 2 * grid[1, 1], grid[1, 2] + grid[1, 0] - 2 * grid[1, 1]
    uv = (grid[2, 2] + grid[0, 0] - grid[2, 0] - grid[0, 2]) / 4
    normal = np.cross(u, v)
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    normal *= np.sign(np.vecdot(normal, normals_of(draw(angles, along))))[..., None]
    first = np.moveaxis([[np.vecdot(a, b) for a in (u, v)] for b in (u, v)], (0, 1), (-2, -1))
    second = np.moveaxis([[-np.vecdot(a, normal) for a in row] for row in ((uu, uv), (uv, vv))], (0, 1), (-2, -1))
    return normal, np.sort(np.linalg.eigvals(np.linalg.solve(first, second / step**2)).real, axis=-1)


def require_shape(cam, angles=ANGLES, **options):
    angles = angles[np.abs(angles[:, None] - [-1, *(jump.angle for jump in cam.motion.jumps)]).min(axis=1) > 0.1]
    along = np.linspace(*cam.general.follower.span, 3)
    found = cam.surface(angles, along=along, **options)
    normal, principal = curvatures(lambda at, place: cam.surface(at, along=place, **options), angles, along)
    np.testing.assert_allclose(normals_of(found), normal, atol=3e-6)
    np.testing.assert_allclose(
        np.stack([found.min_curvature, found.max_curvature], -1), principal, atol=2e-6, rtol=2e-4
    )


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_the_posed_follower_touches_and_never_enters(kind, seed):
    cam = random_spatial(kind, seed)
    # A face or a long roller may meet a distant part of a cam that is no closed solid.
    nearby = np.linspace(-25, 25, 101)[:, None, None]
    for flank in cam.flanks:
        surface = cam.surface(ANGLES, rows=5, flank=flank)
        points = points_of(surface)
        np.testing.assert_allclose(gap_to_follower(cam, points, ANGLES), 0, atol=1e-9)
        assert gap_to_follower(cam, points, ANGLES + nearby).min() > -1e-9
        assert (gap_to_follower(cam, points + 0.01 * normals_of(surface), ANGLES) < -0.0099).all()


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_normals_and_curvatures_against_differences(kind, seed):
    cam = random_spatial(kind, seed)
    require_shape(cam, flank=cam.flanks[-1])
    if isinstance(cam.general.follower, cc.Roller):
        require_shape(cam, sheet="pitch")


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_pressure_angles_against_differences(kind, seed):
    cam = random_spatial(kind, seed)
    sheet = "pitch" if isinstance(cam.general.follower, cc.Roller) else "flank"
    found, at, position = cam.surface(ANGLES, rows=3, sheet=sheet), ANGLES, travel(cam, ANGLES)
    carried = applied(np.linalg.inv(pose(cam, at, position)), points_of(found))
    for name, turn, push in (("pressure_angle", 0, 1e-4), ("inverse_pressure_angle", 1e-4, 0)):
        path = applied(pose(cam, at + turn, position + push) - pose(cam, at - turn, position - push), carried)
        cosine = np.abs(np.vecdot(path, normals_of(found))) / np.linalg.norm(path, axis=-1)
        np.testing.assert_allclose(np.cos(np.radians(getattr(found, name))), cosine, atol=1e-8)
        np.testing.assert_allclose(getattr(cam.surface(ANGLES, rows=3), name), getattr(found, name), atol=1e-9)


@pytest.mark.parametrize(("kind", "seed"), CASES[::3])
def test_the_check_bounds_a_dense_grid(kind, seed):
    cam = random_spatial(kind, seed)
    grids, check = [cam.surface(points=36_000, rows=9, flank=flank) for flank in cam.flanks], cam.check()
    for name, extreme in (("pressure_angle", check.max_pressure_angle), ("sliding", check.max_sliding)):
        assert max(getattr(grid, name).max() for grid in grids) == pytest.approx(extreme.value, rel=1e-4, abs=1e-12)
    assert 1 / max(grid.max_curvature.max() for grid in grids) == pytest.approx(check.min_convex_radius.value, rel=1e-3)
    assert cam.general.check() == check
    assert pickle.loads(pickle.dumps(cam)) == cam


def as_spatial(cam):
    """The follower's frame is upside down where that makes its rise clockwise."""
    rest, span = nominal_position(cam, 0) - travel(cam, 0), (-1, 1)
    common = {"rotation": cam.rotation}
    match cam.follower:
        case cc.OscillatingRoller(pivot, arm, radius):
            return cc.SpatialCam(cam.motion, cc.Roller(radius, span, arm), pivot, 180, 180 + rest, **common)
        case cc.OscillatingFlat(pivot, offset):
            return cc.SpatialCam(cam.motion, cc.Face(span, offset), pivot, 180, 180 + rest, **common)
    common |= {"output": "prismatic", "start_offset": rest, "phase": 90, "shaft_angle": -90}
    if isinstance(cam.follower, cc.TranslatingRoller):
        tool = cc.Roller(cam.follower.roller_radius, span, arm_angle=90)
        return cc.SpatialCam(cam.motion, tool, -cam.follower.offset, **common)
    return cc.SpatialCam(
        cam.motion, cc.Face(span, tilt=90 - cam.follower.face_angle), -cam.follower.offset, start_angle=90, **common
    )


@pytest.mark.parametrize("seed", range(24))
def test_the_planar_cases_are_disk_cams(seed):
    cam = random_cam(seed)
    profile, surface = cam.profile(points=720), as_spatial(cam).surface(points=720, rows=2)
    for name in ("x", "y", "normal_x", "normal_y"):
        np.testing.assert_allclose(getattr(surface, name), [getattr(profile, name)] * 2, atol=1e-10, rtol=0)
    np.testing.assert_allclose(
        surface.min_curvature + surface.max_curvature, [profile.curvature] * 2, atol=1e-10, rtol=0
    )
    np.testing.assert_allclose(surface.pressure_angle, [np.abs(profile.pressure_angle)] * 2, atol=1e-10, rtol=0)


@pytest.mark.parametrize("seed", range(8))
def test_planar_undercuts_are_the_disk_cams(seed):
    follower = (
        cc.TranslatingRoller(25),
        cc.TranslatingFlat(),
        cc.OscillatingRoller(60, 55, 25),
        cc.OscillatingFlat(60),
    )
    cam = cc.DiskCam(motion(20, spans=(50, 60, 50, 200)), follower[seed % 4], 8, ("cw", "ccw")[seed // 4])
    assert cam.check().undercut
    np.testing.assert_allclose(as_spatial(cam).check().undercuts, cam.check().undercuts, atol=1e-6)
    with pytest.warns(cc.CamWarning, match="undercut"):
        as_spatial(cam).surface()


@pytest.mark.parametrize(
    "options",
    [
        {"center_distance": 100, "shaft_angle": 180},
        {"shaft_angle": 70, "rotation": "ccw"},
        {"center_distance": 100, "shaft_angle": 60, "start_angle": 20, "start_offset": 5},
        {"center_distance": 30, "shaft_angle": 50, "output": "prismatic"},
        {"center_distance": 30, "shaft_angle": 50, "travel": 200},
    ],
    ids=["planar", "spherical", "skew", "RHP", "PHR"],
)
def test_both_surfaces_of_a_direct_contact(options):
    moving = cc.Motion([cc.Piece(360, [0, 90], [(1, 0, 5)])], advance=90) if "travel" in options else INDEX
    cam, angles = cc.SpatialCam(moving, cc.DirectContact((30, 60)), **options), np.arange(25.0, 180, 12)
    own, mate = (cam.surface(angles, rows=3, sheet=sheet) for sheet in ("flank", "follower"))
    placed = pose(cam, angles, travel(cam, angles))
    np.testing.assert_allclose(applied(placed, points_of(mate)), points_of(own), atol=1e-9)
    np.testing.assert_allclose(applied(placed, normals_of(mate), 0), -normals_of(own), atol=1e-9)
    moved = pose(cam, angles + 1e-4, travel(cam, angles + 1e-4)) - pose(cam, angles - 1e-4, travel(cam, angles - 1e-4))
    np.testing.assert_allclose(own.sliding, np.linalg.norm(applied(moved, points_of(mate)), axis=-1) / 2e-4, atol=1e-8)
    assert (own.min_curvature + own.max_curvature + mate.min_curvature + mate.max_curvature > 0).all()
    for sheet in ("flank", "follower"):
        require_shape(cam, angles, sheet=sheet)


def test_a_dwell_in_direct_contact_is_flagged():
    surface = cc.SpatialCam(INDEX, cc.DirectContact((0, 10)), 100, 180).surface([100, 300], rows=1)
    assert surface.converged.tolist() == [[True, False]]
    assert np.isnan(surface.pressure_angle[0, 1])


def test_a_wedge():
    slope = cc.Motion([cc.Rise(30, 360, "constant_velocity")], advance=30)
    wedge = cc.SpatialCam(slope, cc.DirectContact((0, 10)), shaft_angle=-90, output="prismatic", travel=100)
    surface = wedge.surface(points=8, rows=2)
    np.testing.assert_allclose(surface.y, 0.3 * surface.z, atol=1e-12)
    np.testing.assert_allclose(
        normals_of(surface) * np.hypot(1, 0.3), np.broadcast_to([0, 1, -0.3], (2, 8, 3)), atol=1e-12
    )
    assert wedge.check().max_pressure_angle.value == pytest.approx(np.degrees(np.arctan(0.3)))
    assert wedge.check().passed
    with pytest.raises(cc.DesignError, match="constant velocity"):
        dataclasses.replace(wedge, motion=motion())


def test_a_grid_of_any_shape_on_any_threads():
    cam = cc.example("globoidal").mechanism
    whole = cam.surface(points=1001, rows=70, threads=2)
    part = cam.surface(whole.angle[0, :1000].reshape(10, 100), along=whole.along[40:, 0], threads=1)
    assert part.x.shape == part.angle.shape == part.along.shape == (30, 10, 100)
    np.testing.assert_allclose(part.sliding.reshape(30, -1), whole.sliding[40:, :1000], atol=1e-13)
    assert {len(column) for column in whole.to_dict().values()} == {70_070}
    assert cam.surface(points=0).x.shape == (11, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"angles": [0, np.nan]}, r"angles\[1\]"),
        ({"along": [np.inf]}, r"along\[0\]"),
        ({"along": [-5]}, "past the tip"),
        ({"along": [70], "rows": 2}, "Give one"),
        ({"points": 10**6, "rows": 10**6}, "Ask for fewer"),
        ({"flank": "b"}, "unknown flank"),
        ({"roller": 1}, "roller is 1"),
        ({"sheet": "follower"}, "only the follower of a DirectContact"),
    ],
)
def test_bad_grids(options, message):
    with pytest.raises(cc.CamError, match=message):
        cc.example("spherical").mechanism.surface(**options)
