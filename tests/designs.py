"""Cams for the tests."""

import dataclasses

import numpy as np

import camcore as cc

EXAMPLES = ("translating_roller", "translating_flat", "oscillating_roller", "oscillating_flat")
SPATIAL_EXAMPLES = ("barrel", "globoidal", "spherical", "linear", "hyperboloid", "indexer", "pricam", "feed_drive")
SMOOTH_LAWS = tuple(law for law in cc.LAWS if law != "constant_velocity")


def motion(lift=25, law="cycloidal", spans=(120, 40, 120, 80)):
    return cc.Motion(
        [cc.Rise(lift, spans[0], law), cc.Dwell(spans[1]), cc.Fall(lift, spans[2], law), cc.Dwell(spans[3])]
    )


def cam_a(law="cycloidal"):
    """Cam A of Chang 2007, section 5.3."""
    return cc.DiskCam(motion(30, law), cc.OscillatingRoller(120, 66, 16), 60)


def random_cam(seed):
    """A sound cam. The seed's remainder by 4 picks the follower, and its next bit the rotation."""
    rng = np.random.default_rng(seed)
    for _ in range(1000):
        base = rng.uniform(15, 90)
        roller, offset, pivot = base * rng.uniform((0.1, -0.4, 1.6), (0.5, 0.4, 3))
        follower = (
            cc.TranslatingRoller(roller, offset),
            cc.TranslatingFlat(rng.uniform(-25, 25), offset),
            cc.OscillatingRoller(pivot, pivot * rng.uniform(0.6, 1.1), roller),
            cc.OscillatingFlat(pivot, offset),
        )[seed % 4]
        lift = rng.uniform(0.1, 0.8) * base if seed % 4 < 2 else rng.uniform(4, 30)
        spans = rng.uniform((2, 0.1, 2, 1.5, 0.1), (5, 2, 4, 3, 2))
        spans *= 360 / spans.sum()
        laws = rng.choice(SMOOTH_LAWS, 3).tolist()
        segments = [
            cc.Rise(lift, spans[0], laws[0]),
            cc.Dwell(spans[1]),
            cc.Fall(0.6 * lift, spans[2], laws[1]),
            cc.Fall(0.4 * lift, spans[3], laws[2]),
            cc.Dwell(spans[4]),
        ]
        start = rng.integers(5)
        try:
            cam = cc.DiskCam(
                cc.Motion(segments[start:] + segments[:start]), follower, base, ("cw", "ccw")[seed // 4 % 2]
            )
        except cc.DesignError:
            continue
        check = cam.check()
        steepest = max(check.max_pressure_angle.value, -check.min_pressure_angle.value)
        if check.passed and steepest < 55 and check.min_convex_radius.value > 1.5:
            return cam
    raise AssertionError("no sound cam")


def joints(cam):
    return np.cumsum([segment.over for segment in cam.motion.segments])


def lobes(angle):
    """The radial error of the synthetic parts."""
    return 0.12 + 0.08 * np.sin(np.radians(3 * angle))


def random_pair(seed):
    """A sound pair, picked as `random_cam` is. Its second arm, roller or face differs from the first."""
    for attempt in range(0, 8000, 8):
        cam, rng = random_cam(seed + attempt), np.random.default_rng(seed + attempt)
        scale, first = rng.uniform(0.9, 1.1), cam.follower
        lowest = cc.sensitivities(cam, points=720).nominal.min()
        name, changed = (
            ("roller_distance", ("roller_radius", "offset")),
            ("breadth", ("offset",)),
            ("subtending_angle", ("arm_length", "roller_radius")),
            ("subtending_angle", ("face_offset",)),
        )[seed % 4]
        second = dataclasses.replace(first, **{key: scale * getattr(first, key) for key in changed})
        separation = {name: (2 * lowest + cam.motion.stroke) * rng.uniform(0.97, 1.1)}
        try:
            pair = cc.ConjugateCams(cam.motion, first, cam.base_radius, cam.rotation, follower_b=second, **separation)
        except cc.DesignError:
            continue
        check = pair.b.check()
        steepest = max(check.max_pressure_angle.value, -check.min_pressure_angle.value)
        if check.passed and steepest < 55 and check.min_convex_radius.value > 1.5:
            return pair
    raise AssertionError("no sound pair")
