"""At the edges of what is taken, an answer that is given must still be right."""

import dataclasses

import numpy as np
import pytest

import camcore as cc
from camcore import kernels
from tests import geometry
from tests.designs import EXAMPLES, motion, random_cam
from tests.hardening.calls import calls
from tests.results import CAM, PAIR, mechanism, part

pytestmark = pytest.mark.filterwarnings("ignore::camcore.CamWarning")

ANGLES = np.array([0.25, 47, 133.5, 200, 301.75])  # Whole turns can be added to these without rounding.
FAR = (360 * 2_777_778, -360 * 10**12)
SPATIAL = ("barrel", "globoidal", "spherical", "linear", "hyperboloid", "indexer", "pricam")
_LENGTHS = (
    "radius",
    "offset",
    "distance",
    "length",
    "width",
    "travel",
    "breadth",
    "span",
    "spacing",
    "pivot_",
    "_arm_",
)


def scaled(model, factor, lifts=False):
    """The same thing in another unit. `lifts` says that a motion is of lengths."""
    if isinstance(model, cc.Motion):
        segments = [scaled(segment, factor) for segment in model.segments]
        return cc.Motion(segments, model.advance * factor) if lifts else model
    changes = {}
    for field in dataclasses.fields(model):
        name, value = field.name, getattr(model, field.name)
        if dataclasses.is_dataclass(value):
            changes[name] = scaled(value, factor, isinstance(value, cc.Motion) and not swings(model))
        elif value is not None and (name in ("lift", "lead_in", "lead_out") or any(word in name for word in _LENGTHS)):
            changes[name] = tuple(end * factor for end in value) if name == "span" else value * factor
    return dataclasses.replace(model, **changes)


def swings(model):
    if isinstance(model, cc.DiskCam | cc.ConjugateCams | cc.FeedDrive):
        return hasattr(model.follower, "pivot_distance")
    return hasattr(model, "general") and model.general.output == "revolute"


def assert_close(found, expected, share=1e-9, name=""):
    np.testing.assert_allclose(
        found, expected, rtol=0, atol=share * max(np.nanmax(np.abs(expected)), 1e-3), err_msg=name
    )


@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("name", [*EXAMPLES, *SPATIAL, "conjugate", "pick_and_place", "speed_reducer", "feed_drive"])
def test_the_unit_of_length_does_not_matter(name, factor):
    usual = mechanism(name)
    other = scaled(usual, factor)
    for cam, twin in zip(usual.cams.values(), other.cams.values(), strict=True):
        one, two = (getattr(each, "profile", None) or each.surface for each in (cam, twin))
        found = two(ANGLES).to_dict()
        for key, column in one(ANGLES).to_dict().items():
            power = 1 if key in ("x", "y", "z", "along", "sliding") else -1 if "curvature" in key else 0
            assert_close(found[key] / factor**power, column, 1e-7, key)
        assert twin.check().passed
        assert twin.check().max_pressure_angle.value == pytest.approx(cam.check().max_pressure_angle.value, abs=1e-5)
    if name in ("hyperboloid", "indexer", "pricam"):  # They have no tolerance studies.
        return
    sizes = {key: 1e-3 * (1 + k % 3) for k, key in enumerate(usual.parameters)}
    twin_sizes = {key: size * (1 if key in usual.angular else factor) for key, size in sizes.items()}
    for output in usual.outputs:
        unit, asked = 1 if output in usual.angular else factor, {"angles": ANGLES, "output": output}
        for study, column, extra in (
            (cc.analyze, "rss", {}),
            (cc.simulate, "error", {}),
            (cc.monte_carlo, "std", {"samples": 20, "seed": 1}),
        ):
            expected = getattr(study(usual, sizes, **asked, **extra), column)
            assert_close(getattr(study(other, twin_sizes, **asked, **extra), column) / unit, expected, 1e-6, column)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_nor_does_it_to_inspection_and_manufacture(factor):
    def figures(unit):
        cam, xy = scaled(CAM, unit), part(points=90) * unit
        found = cc.inspect_profile(cam, xy, align=True)
        slide = cc.TranslatingRoller(8 * unit)
        study = cc.monte_carlo(cam, {"profile": 0.02 * unit}, samples=200, seed=1, angles=ANGLES)
        slid = cc.monte_carlo(
            scaled(mechanism(EXAMPLES[0]), unit), {"profile": 0.02 * unit}, samples=200, seed=1, angles=ANGLES
        )
        return {
            "inspection": found.radial_error / unit,
            "follower": found.follower_errors(ANGLES, smoothing=20).displacement,
            "gap": cc.compare_profiles(cam, scaled(CAM, 1.01 * unit), angles=ANGLES).radial_error / unit,
            "crossing": cc.HermiteCurve(xy).intersect([0, 0], [[1, 2], [3, -1]], rays=True).distance / unit,
            "lift": cc.lift_curve(xy, slide, smoothing=10, angles=ANGLES).position / unit,
            "fit": cc.fit_motion(np.column_stack([4 * np.arange(90), np.hypot(*xy.T)]), smoothing=30).residual / unit,
            "gauge": cc.gauge_limits(scaled(PAIR.gauge, unit), 0.02 * unit, angles=ANGLES).upper,
            "quantile": study.quantile(0.9),
            "quantile of a length": slid.quantile(0.9) / unit,
            "arcs": cc.fit_arcs(cam, 0.01 * unit).x.size,
            "size": cc.size_cam(motion(25 * unit), slide, pressure_angle=30).base_radius / unit,
            "area": cc.Plate(cam, unit, 5 * unit).area / unit**2,
            "machinability": cc.machinability(cam).index,
        }

    expected = figures(1)
    for name, found in figures(factor).items():
        assert_close(found, expected[name], 1e-5, name)


def periodic_calls():
    aperiodic = ("SurfaceCam.working_roller", "Pricam.cycle", "inspect_profile'")
    return [name for name, call in calls().items() if "angles" in call.arguments and name not in aperiodic]


@pytest.mark.parametrize("name", periodic_calls())
def test_whole_turns_do_not_matter(name):
    def columns(angles):
        found = calls()[name].function(**calls()[name].arguments | {"angles": angles})
        return {"": found} if isinstance(found, np.ndarray) else found.to_dict()

    expected = columns(ANGLES)
    for far in FAR:
        for key, column in columns(ANGLES + far).items():
            if key != "angle":
                assert_close(column, expected[key], name=key)


@pytest.mark.parametrize("far", [FAR[0], -FAR[0]])
def test_nor_do_they_to_other_angles(far):
    """A turret's position grows with the turns, and rounding with it, so this stops at 1e9°."""

    def figures(turns):
        xy, probed = part(), np.arange(0, 360, 10) + turns
        readings, barrel = cc.Readings(probed, 0.01 * np.sin(np.radians(probed - turns)), "angle"), mechanism("barrel")
        return {
            "ufunc": kernels.profile_ufunc(CAM)(ANGLES + turns),
            "inspection": cc.inspect_profile(CAM, xy, angles=probed).radial_error,
            "harmonics": cc.inspect_profile(CAM, xy, angles=probed).harmonics(4).amplitude,
            "fit": cc.fit_motion(readings, smoothing=90).motion.evaluate(ANGLES).displacement,
            "gauge": cc.inspect_gauge(PAIR.gauge, readings, 0.02).reading,
            "plan": cc.probing_plan(CAM, ANGLES + turns).x,
            "pitch point": cc.pitch_point_model(
                mechanism("globoidal"), {"phase": 1}, turret_angles=ANGLES + turns
            ).axial_error,
            "pricam": mechanism("pricam").cycle(ANGLES + turns).secondary_pressure_angle,
            "function": cc.simulate(CAM, {"profile": lambda at: 1e-4 * at}, angles=ANGLES + turns).error,
            **{
                name: cc.simulate(one, {one.parameters[0]: 0.01}, angles=ANGLES + turns, output=one.outputs[0]).error
                for name, one in (
                    ("barrel", barrel),
                    ("reducer", mechanism("speed_reducer")),
                    ("gripper", mechanism("pick_and_place")),
                    ("drive", mechanism("feed_drive")),
                    ("globoidal", mechanism("globoidal")),
                )
            },
        }

    expected = figures(0)
    for name, found in figures(far).items():
        assert_close(found, expected[name], 1e-8, name)


def assert_follower_touches(cam, angles, share=1e-9):
    """At its own point of the outline, and without a velocity or a normal in the check."""
    points = geometry.in_machine(cam, geometry.outline(cam, angles), angles)
    gaps = geometry.clearance(cam.follower, geometry.nominal_position(cam, angles), points)
    assert np.abs(gaps).max() < share * np.abs(points).max()
    if isinstance(cam.follower, cc.TranslatingRoller | cc.OscillatingRoller):
        # The contact's normal is that of the pitch curve.
        ahead, behind, at = cam.pitch_curve(angles + 1e-4), cam.pitch_curve(angles - 1e-4), cam.profile(angles)
        along = (ahead.x - behind.x) + 1j * (ahead.y - behind.y)
        assert np.abs((along / np.abs(along) * (at.normal_x - 1j * at.normal_y)).real).max() < 1e-5


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("nearness", [0, 1e-15, -1e-12, 1e-6])
def test_a_follower_that_turns_as_fast_as_the_cam(rotation, nearness):
    """The instant centre is then at infinity. A cycloid's peak rate is twice its mean."""
    swing = motion(30 * (1 + nearness), spans=(60, 120, 60, 120))
    cam = cc.DiskCam(swing, cc.OscillatingRoller(120, 40, 5), 85, rotation)
    angles = np.add.outer([30, 210], [-1e-3, -1e-9, 0, 1e-9, 1e-3]).reshape(-1)
    assert np.abs(swing.evaluate([30, 210]).velocity) == pytest.approx(1, abs=2e-6)
    assert_follower_touches(cam, angles)
    assert_close(
        cc.simulate(cam, {"profile": 0.01}, angles=[30, 210]).error,
        geometry.as_built_error(cam, {"profile": 0.01}, np.array([30.0, 210])),
        1e-6,
    )
    assert_close(
        cc.analyze(cam, {"profile": 1e-6}, angles=angles).terms["profile"] * 1e6,
        cc.simulate(cam, {"profile": 1e-6}, angles=angles).error * 1e6,
        1e-5,
    )
    with pytest.raises(cc.DesignError):  # A flat face that keeps pace with the cam touches it at infinity.
        cc.DiskCam(motion(30 * (1 + abs(nearness)), spans=(60, 120, 60, 120)), cc.OscillatingFlat(120), 40, rotation)


@pytest.mark.parametrize("margin", [1e-2, 1e-5, 1e-8, 1e-11])
def test_a_pressure_angle_near_90_degrees(margin):
    """The follower's line all but misses the pitch circle. A change of its offset has an answer in closed form."""
    offset = 48 * (1 - margin)
    cam = cc.DiskCam(motion(5), cc.TranslatingRoller(8, offset), 40)
    at = cam.profile([320])
    assert np.abs(at.pressure_angle) == pytest.approx(np.degrees(np.arcsin(1 - margin)), abs=1e-8)
    assert_follower_touches(cam, ANGLES)
    reach = np.sqrt((48 - offset) * (48 + offset))
    assert cc.sensitivities(cam, angles=320).absolute["offset"] == pytest.approx(-offset / reach, rel=1e-4)
    for share in (-10, -0.5, 0.5, 0.99, 1.5):
        change = share * (48 - offset)
        try:
            found = cc.simulate(cam, {"offset": change}, angles=320).error
        except cc.DesignError:
            assert share > 0 or margin < 1e-2
        else:
            assert share < 1, "the follower misses the cam"
            assert found == pytest.approx(np.sqrt((48 - offset - change) * (48 + offset + change)) - reach, rel=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_a_cam_with_one_size_out_of_all_proportion(seed):
    sound, built = random_cam(seed), 0
    for factor in (1e-9, 1e-4, 1e4, 1e9):
        for name in ("base_radius", "motion", *vars(sound.follower)):
            try:
                if name == "motion":
                    cam = dataclasses.replace(sound, motion=scaled(sound.motion, factor, lifts=True))
                elif name == "base_radius":
                    cam = dataclasses.replace(sound, base_radius=sound.base_radius * factor)
                else:
                    follower = dataclasses.replace(sound.follower, **{name: getattr(sound.follower, name) * factor})
                    cam = dataclasses.replace(sound, follower=follower)
            except cc.DesignError:
                continue
            built += 1
            assert_follower_touches(cam, ANGLES, 1e-6)
    assert built >= 4


@pytest.mark.parametrize("shift", [0, 60, 89.9999999, -89.9999999])
def test_the_conversions_undo_each_other(shift):
    errors = np.array([0, 1e-300, -1e-9, 1, 1e5])
    normal = kernels.normal_from_radial(errors, shift)
    np.testing.assert_allclose(normal, errors * np.sin(np.radians(90 - abs(shift))), rtol=1e-6)
    np.testing.assert_allclose(kernels.radial_from_normal(normal, shift), errors, rtol=1e-6)
