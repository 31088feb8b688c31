"""A drawn follower must touch its drawn cam, and never enter it."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

import camcore as cc
from camcore.report.scene import scene_of
from tests.designs import motion
from tests.spatial.posing import KINDS, applied, points_of, pose, random_spatial, travel

ANGLES = np.array([0.0, 47, 133, 201, 290, 359])
MOVING = motion(15, "cycloidal", (120, 40, 120, 80))
PLANAR = [
    *(cc.example(name).mechanism for name in ("conjugate", "oscillating_flat", "translating_flat", "speed_reducer")),
    cc.DiskCam(MOVING, cc.TranslatingRoller(0, 5), 40),
    cc.DiskCam(MOVING, cc.OscillatingFlat(90, -10), 40),
    cc.ConjugateCams(MOVING, cc.TranslatingRoller(8, 6), 40, roller_distance=110),
    cc.ConjugateCams(MOVING, cc.TranslatingFlat(10, 5), 50, breadth=120),
    cc.ConjugateCams(MOVING, cc.OscillatingFlat(120, 5), 50, subtending_angle=65),
    cc.SpeedReducer(6, 30, 60, 5, "internal", 3),
]


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("mechanism", PLANAR)
def test_planar_followers_touch(mechanism, rotation):
    parts = [part for part in scene_of(replace(mechanism, rotation=rotation)).parts if part.style == "veiled"]
    cams = [part for part in parts if part.label]
    for cam in cams:
        own = [part for part in parts if not part.label and (len(cams) == 1 or part.colour == cam.colour)]
        for angle in ANGLES[:, None]:
            plate = shapely.Polygon(cam.at(angle)[0, :, :2])
            shapes = [shapely.Polygon(face) for part in own for face in part.at(angle)[0, :, :2][part.faces]]
            follower = shapely.union_all(shapely.make_valid(shapes))
            assert plate.distance(follower) < 0.03
            assert not plate.buffer(-0.03).intersects(follower)


def tool_of(scene, label):
    return [part for part in scene.parts if part.label == label]


@pytest.mark.parametrize("kind", KINDS)
def test_spatial_followers_touch(kind):
    cam = random_spatial(kind, 1)
    scene, rolls = scene_of(cam), isinstance(cam.general.follower, cc.Roller)
    (tool,) = tool_of(scene, "Roller" if rolls else "Follower")
    contact = points_of(cam.surface(ANGLES, rows=1))[0]
    in_machine = applied(scene.parts[0].pose(ANGLES), contact)
    nearest = np.linalg.norm(tool.at(ANGLES) - in_machine[:, None], axis=-1).min(axis=1)
    cell = np.linalg.norm(np.diff(tool.vertices[tool.faces], axis=1), axis=-1)[:, :2].max()
    assert nearest.max() < 0.75 * cell
    if rolls and not cam.general.follower.slides:
        relative = np.linalg.inv(scene.parts[0].pose(ANGLES)) @ tool.pose(ANGLES)
        assert relative == pytest.approx(pose(cam, ANGLES, travel(cam, ANGLES)), abs=1e-9)


@pytest.mark.parametrize(
    "cam",
    [
        cc.example("globoidal").mechanism,
        cc.example("pricam").mechanism.secondary,
        cc.BarrelCam(MOVING, 8, 48, 60, form="rib", roller_spacing=30),
    ],
)
def test_every_flank_has_its_roller(cam):
    scene = scene_of(cam)
    rollers = tool_of(scene, "Roller")
    middle = np.array([0, 0, np.mean(cam.general.follower.span)])
    centres = np.array([applied(roller.pose(ANGLES), middle) for roller in rollers])
    for flank in cam.flanks:
        wanted = applied(
            scene.parts[0].pose(ANGLES), points_of(cam.surface(ANGLES, rows=1, flank=flank, sheet="pitch"))[0]
        )
        assert np.linalg.norm(centres - wanted, axis=-1).min(axis=0) == pytest.approx(0, abs=1e-6)


def test_a_direct_contact_meets_its_mate():
    cam, angles = cc.example("indexer").mechanism, np.array([30.0, 60, 90])
    scene = scene_of(cam)
    own, mate = (points_of(cam.surface(angles, sheet=sheet)) for sheet in ("flank", "follower"))
    lobe = tool_of(scene, "Follower")[0]
    assert applied(lobe.pose(angles), mate) == pytest.approx(applied(scene.parts[0].pose(angles), own))
