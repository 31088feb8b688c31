"""Spatial cams by 4 × 4 matrices and distances alone, and random ones to try them on."""

import numpy as np

import camcore as cc
from tests.designs import SMOOTH_LAWS, motion


def screw(axis, degrees, distance):
    degrees, distance = np.broadcast_arrays(degrees, distance)
    i, j, k = (1, 2, 0) if axis == "x" else (0, 1, 2)
    matrix = np.tile(np.eye(4), (*degrees.shape, 1, 1))
    matrix[..., i, i] = matrix[..., j, j] = np.cos(np.radians(degrees))
    matrix[..., j, i] = np.sin(np.radians(degrees))
    matrix[..., i, j], matrix[..., k, 3] = -matrix[..., j, i], distance
    return matrix


def applied(matrix, points, weight=1):
    return (matrix[..., :3, :3] @ points[..., None])[..., 0] + weight * matrix[..., :3, 3]


def travel(cam, angle):
    return cam.motion.evaluate(angle).displacement.reshape(np.shape(angle))


def pose(cam, angle, position, **off):
    """From the frame of the roller or face to the cam's (González-Palacios 1993, eq. 3.1). `off` has deviations."""
    cam, sense = cam.general, 1 if cam.general.rotation == "ccw" else -1
    tool, swings, turned = cam.follower, cam.output == "revolute", sense * (angle + off.get("phase", 0))
    placed = screw("z", cam.phase, turned * cam.travel / 360) if cam.travel else screw("z", turned + cam.phase, 0)
    arm = getattr(tool, "arm_length", 0) + off.get("offset", 0) + off.get("arm_length", 0)
    return (
        np.linalg.inv(screw("z", 0, off.get("axial_position", 0)) @ placed)
        @ screw("x", cam.shaft_angle + off.get("shaft_angle", 0), cam.center_distance + off.get("center_distance", 0))
        @ screw("z", cam.start_angle + position * swings, cam.start_offset + position * (not swings))
        @ screw("x", getattr(tool, "arm_angle", getattr(tool, "tilt", 0)), arm)
    )


def slide(cam, angle):
    """González-Palacios 1993, eq. 4.6b, for a counter-clockwise cam."""
    tool, rate = cam.follower, cam.motion.evaluate(angle).velocity.reshape(np.shape(angle))
    shaft, arm, turn = (
        np.radians(cam.shaft_angle),
        np.radians(tool.arm_angle),
        np.radians(cam.start_angle + travel(cam, angle)),
    )
    beta = shaft - np.arctan2(rate * np.sin(shaft), rate * np.cos(shaft) - 1)
    gap = cam.center_distance * (1 - (rate**2 - rate * np.cos(shaft)) / (rate**2 - 2 * rate * np.cos(shaft) + 1))
    lean = np.cos(beta) * np.cos(arm) - np.sin(arm) * np.sin(beta) * np.cos(turn)
    return (tool.arm_length * np.sin(beta) * lean - gap * np.sin(arm)) * np.sin(turn) / (1 - lean**2)


def gap_to_follower(cam, points, angle, lead=0):
    """From points of the cam to the follower's surface. Negative inside it."""
    tool = cam.general.follower
    x, y, z = np.moveaxis(applied(np.linalg.inv(pose(cam, angle, travel(cam, angle) + lead)), points), -1, 0)
    if isinstance(tool, cc.Face):
        cone = np.radians(tool.cone)
        return np.hypot(x, z) * np.sin(cone) - (y - tool.offset) * np.cos(cone)
    z = z - (slide(cam, angle) if tool.slides else 0)
    return np.hypot(x, y) - np.hypot(
        tool.radius + z * np.tan(np.radians(tool.taper)), z * np.tan(np.radians(tool.twist))
    )


def points_of(surface):
    return np.stack([surface.x, surface.y, surface.z], axis=-1)


def normals_of(surface):
    return np.stack([surface.normal_x, surface.normal_y, surface.normal_z], axis=-1)


KINDS = (
    *("RHRR", "RHCR", "cone", "hyperboloid", "RHCP", "PHRR", "PHRP", "RHHR", "RHHP", "PHHR", "conical face"),
    *("barrel", "swinging barrel", "globoidal", "spherical", "linear", "swinging linear"),
)


def _draw(kind, rng):
    u, law = rng.uniform, str(rng.choice(SMOOTH_LAWS))
    moving, rotation = motion(u(5, 20), law, (130, 30, 140, 60)), str(rng.choice(["cw", "ccw"]))
    axes = {"center_distance": u(60, 140), "shaft_angle": u(-180, 180), "start_angle": u(0, 360), "rotation": rotation}
    axes |= {"start_offset": u(-20, 20), "phase": u(0, 360)}
    roller = {"radius": u(4, 12), "span": (u(-12, -2), u(2, 12)), "arm_length": u(30, 90), "arm_angle": u(-180, 180)}
    face, slides, drawn = (
        {"span": (-8, 9), "offset": u(-10, 10), "tilt": u(-180, 180)},
        {"output": "prismatic"},
        {"travel": u(300, 600)},
    )
    size = {
        "roller_radius": u(6, 12),
        "inner_radius": u(40, 50),
        "outer_radius": u(55, 65),
        "roller_taper": u(0, 12),
        "rotation": rotation,
    }
    steady = cc.Motion([cc.Piece(360, [0, 40], [(1, 0, u(-1, 1))])], advance=40)
    sliding = axes | {"rotation": "ccw", "start_offset": 0}
    return {
        "RHRR": lambda: cc.SpatialCam(moving, cc.Roller(**roller), **axes, form="groove"),
        "RHCR": lambda: cc.SpatialCam(moving, cc.Roller(**roller, twist=u(5, 25), slides=True), **sliding),
        "cone": lambda: cc.SpatialCam(moving, cc.Roller(**roller, taper=u(-15, 15)), **axes, form="groove"),
        "hyperboloid": lambda: cc.SpatialCam(moving, cc.Roller(**roller, twist=u(5, 25)), **axes, form="flank_b"),
        "RHCP": lambda: cc.SpatialCam(moving, cc.Roller(**roller), **axes, **slides, form="groove"),
        "PHRR": lambda: cc.SpatialCam(moving, cc.Roller(**roller), **axes, **drawn, form="groove"),
        "PHRP": lambda: cc.SpatialCam(moving, cc.Roller(**roller), **axes, **drawn, **slides, form="groove"),
        "RHHR": lambda: cc.SpatialCam(moving, cc.Face(**face), **axes),
        "RHHP": lambda: cc.SpatialCam(moving, cc.Face(**face), **axes, **slides),
        "PHHR": lambda: cc.SpatialCam(steady, cc.Face(**face), **axes, **drawn),
        "conical face": lambda: cc.SpatialCam(
            moving, cc.Face((60, 80), cone=u(-10, 10)), 0, u(40, 140), u(0, 360), rotation=rotation
        ),
        "barrel": lambda: cc.BarrelCam(moving, **size),
        "swinging barrel": lambda: cc.BarrelCam(moving, **size, arm_length=u(80, 120), pivot_distance=100),
        "globoidal": lambda: cc.GloboidalCam(moving, u(120, 180), **size),
        "spherical": lambda: cc.SphericalCam(
            moving, u(25, 45), u(50, 80), u(4, 10), 60, 80, u(60, 110), "groove", rotation
        ),
        "linear": lambda: cc.LinearCam(moving, u(200, 400), u(5, 12), 10, form="groove"),
        "swinging linear": lambda: cc.LinearCam(moving, u(200, 400), u(5, 12), 10, arm_length=60),
    }[kind]()


def random_spatial(kind, seed):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    for _ in range(2000):
        try:
            cam = _draw(kind, rng)
        except cc.DesignError:
            continue
        check = cam.check()
        radii = [found.value for found in (check.min_convex_radius, check.min_concave_radius) if found]
        if check.passed and check.max_pressure_angle.value < 65 and min(radii) > 2:
            return cam
    raise AssertionError("no sound cam")
