import dataclasses
import math
import pickle

import numpy as np
import pytest

import camcore as cc
from tests import geometry
from tests.designs import lobes

DEVICE = cc.example("pick_and_place").mechanism
CAM = cc.example("oscillating_roller").mechanism
ANGLES = np.arange(2.0, 360, 11)


def loops(p, swing, out):
    """Chang 2007, eq. 3.144."""
    guide, bearing = np.radians(p["guide_angle"]), np.pi + np.arctan2(p["pivot_y"], p["pivot_x"])
    a, b = (bearing + np.radians(p[f"arm_angle_{cam}"] - swing[cam]) for cam in "ab")
    left, down = out["horizontal"] + p["pivot_x"], out["vertical"] + p["pivot_y"]
    return (
        left
        - (p["slide_length_a"] + 8) / np.sin(guide)
        + p["output_arm_a"] * np.cos(a)
        - (down + p["output_arm_a"] * np.sin(a)) / np.tan(guide),
        down
        - (p["slide_length_b"] - 8) / np.sin(guide)
        + p["output_arm_b"] * np.sin(b)
        + (left + p["output_arm_b"] * np.cos(b)) / np.tan(guide),
    )


def mounting(p):
    distance, phase = np.hypot(p["pivot_x"], p["pivot_y"]), -np.degrees(np.arctan2(p["pivot_y"], p["pivot_x"]))
    both = {"pivot_distance": distance, "phase": phase}
    return {
        f"{name}_{cam}": value
        for cam in "ab"
        for name, value in (both | {"arm_length": p[f"follower_arm_{cam}"]}).items()
    }


SIZES = {name: size for name, size in DEVICE.dimensions.items() if not name.startswith("profile")}
REBUILT = cc.CamLinkage(DEVICE.cams, loops, SIZES, {"horizontal": 100, "vertical": 100}, DEVICE.angular, mounting)


def slider(p, swing, out):
    crank = np.radians(swing)
    return (out["slide"] - p["crank"] * np.cos(crank)) ** 2 + (p["crank"] * np.sin(crank)) ** 2 - p["rod"] ** 2


def slide(swing, crank=50, rod=120):
    return crank * np.cos(np.radians(swing)) + np.sqrt(rod**2 - (crank * np.sin(np.radians(swing))) ** 2)


SLIDER = cc.CamLinkage(CAM, slider, {"crank": 50, "rod": 120}, {"slide": 150})


@pytest.mark.parametrize("seed", range(6))
def test_the_cams_give_the_wanted_path(seed):
    rng = np.random.default_rng(seed)
    paths = [
        cc.Motion([cc.Rise(lift, 130, cc.LAWS[seed + 2]), cc.Dwell(70), cc.Fall(lift, 160, cc.LAWS[seed + 4])])
        for lift in rng.uniform(10, 60, 2)
    ]
    device = dataclasses.replace(DEVICE, horizontal=paths[0], vertical=paths[1], arm_angle_b=rng.uniform(0, 25))
    for output, path, cam in zip(device.outputs, paths, device.cams.values(), strict=True):
        moved = cc.sensitivities(device, output=output).nominal
        np.testing.assert_allclose(moved - moved[0], path.evaluate().displacement, atol=1e-10, rtol=0)
        assert [jump[:2] for jump in cam.motion.jumps if jump.quantity != "jerk"] == [
            (pytest.approx(jump.angle), jump.quantity) for jump in path.jumps if jump.quantity != "jerk"
        ]
    assert [abs(geometry.outline(cam, 0.0)) for cam in device.cams.values()] == pytest.approx([38, 72])


@pytest.mark.parametrize("seed", range(3))
def test_exact_errors_against_a_search_of_both_outlines(seed):
    rng = np.random.default_rng(seed)
    deviations = {name: rng.uniform(-0.4, 0.4) for name in DEVICE.parameters} | {"profile_b": lobes}
    built = {name: size + deviations[name] for name, size in SIZES.items()}
    moved = {name: value - mounting(SIZES)[name] for name, value in mounting(built).items()}
    swing = {}
    for name, cam in DEVICE.cams.items():
        own = {key[:-2]: value for key, value in moved.items() if key[-1] == name}
        own["profile"] = deviations[f"profile_{name}"]
        swing[name] = geometry.nominal_position(cam, ANGLES) + geometry.as_built_error(cam, own, ANGLES)
    place = {
        output: cc.sensitivities(DEVICE, angles=ANGLES, output=output).nominal
        + cc.simulate(DEVICE, deviations, angles=ANGLES, output=output).error
        for output in DEVICE.outputs
    }
    np.testing.assert_allclose(loops(built, swing, place), 0, atol=1e-9)


@pytest.mark.parametrize("output", DEVICE.outputs)
def test_the_device_rebuilt_from_its_equations(output):
    tolerances = dict.fromkeys(DEVICE.parameters, "±IT9")
    studies = [lambda m, k=k: cc.analyze(m, tolerances, angles=ANGLES, output=output, derivative=k) for k in range(3)]
    deviations = dict.fromkeys(DEVICE.parameters, 0.3) | {"profile_a": lobes}
    studies.append(lambda m: cc.simulate(m, deviations, angles=ANGLES, output=output))
    for study in studies:
        for name, expected in study(DEVICE).to_dict().items():
            np.testing.assert_allclose(study(REBUILT).to_dict()[name], expected, atol=1e-10, rtol=0, err_msg=name)
    sampled = cc.monte_carlo(REBUILT, tolerances, samples=3000, angles=ANGLES, output=output, seed=1)
    np.testing.assert_allclose(3 * sampled.std, studies[0](DEVICE).rss, rtol=0.05)


def test_the_rebuilt_device_gets_the_same_allocation():
    found = cc.allocate(REBUILT, DEVICE.parameters, **cc.example("pick_and_place").allocation, samples=500)
    assert round(found.ci, 7) == 0.0454283
    assert found.confirmed


def test_a_slider_crank_against_its_closed_form():
    linkage = pickle.loads(pickle.dumps(SLIDER))
    assert linkage.parameters == (*CAM.parameters, "crank", "rod")
    nominal = geometry.nominal_position(CAM, ANGLES)
    swing = nominal + cc.simulate(CAM, {"profile": 0.3}, angles=ANGLES).error
    found = cc.simulate(linkage, {"profile": 0.3, "crank": -2, "rod": 1}, angles=ANGLES).error
    np.testing.assert_allclose(found, slide(swing, 48, 121) - slide(nominal), atol=1e-11, rtol=0)
    relative = cc.sensitivities(linkage, angles=ANGLES).relative
    np.testing.assert_allclose(relative["crank"] + relative["rod"], 1, atol=1e-12)  # It scales with both.


def test_a_rod_too_short_to_reach_is_a_failure():
    with pytest.raises(cc.DesignError, match="cannot be assembled"):
        cc.simulate(SLIDER, {"rod": -80})
    with pytest.warns(cc.CamWarning, match="could not be assembled"):
        study = cc.monte_carlo(SLIDER, {"rod": cc.Resampled([0, 1, -80])}, samples=300, points=12, seed=1, limit=5)
    assert 70 < study.failures < 130
    assert study.yield_fraction == (300 - study.failures) / 300


def test_equations_without_a_derivative_are_refused_only_if_it_is_needed():
    linkage = cc.CamLinkage(CAM, lambda p, swing, out: out["x"] - swing - np.sqrt(p["a"]), {"a": 0}, {"x": 1})
    np.testing.assert_allclose(cc.analyze(linkage, {"profile": 1}).rss, cc.analyze(CAM, {"profile": 1}).rss)
    with pytest.raises(cc.DesignError, match="no derivative"):
        cc.analyze(linkage, {"a": 1})


def test_three_outputs_and_every_elementary_function():
    def chain(p, swing, out):
        x = out["x"]
        x_miss = np.exp(x / 50) + np.log(p["k"]) - np.sqrt(abs(swing)) * np.arctan(np.square(p["k"]))
        return [x_miss, out["y"] - np.arcsin(x / 200) + np.arccos(-1 / p["k"]), +(out["z"] ** 3) - out["y"] * x]

    linkage = cc.CamLinkage(CAM, chain, {"k": 2}, {"x": 90, "y": -1, "z": -5})
    term = cc.analyze(linkage, {"k": 1}, angles=ANGLES, output="z").terms["k"]
    more, less = (cc.simulate(linkage, {"k": step}, angles=ANGLES, output="z").error for step in (1e-5, -1e-5))
    np.testing.assert_allclose(term, (more - less) / 2e-5, atol=1e-8)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dataclasses.replace(DEVICE, output_arm_a=60), "for cam A, the output arm of 60 has"),
        (lambda: dataclasses.replace(DEVICE, home_radius_b=5), "for cam B, the roller cannot reach"),
        (lambda: dataclasses.replace(DEVICE, pivot_x=np.nan), "pivot_x is nan"),
        (lambda: dataclasses.replace(SLIDER, equations=lambda p, s, out: None), "returned nothing"),
        (lambda: cc.analyze(DEVICE, {}), "several outputs"),
        (lambda: cc.simulate(DEVICE, {}, output="vertical", method="second_order"), "no second-order"),
        (lambda: dataclasses.replace(SLIDER, sizes={"crank": 50, "rod": 35}), "no solution at cam angle"),
        (lambda: dataclasses.replace(SLIDER, sizes={"profile": 1}), "'profile' is used twice"),
        (lambda: dataclasses.replace(SLIDER, start={"slide": 150, "spare": 1}), "1 equations for 2 outputs"),
        (lambda: dataclasses.replace(SLIDER, equations=lambda p, s, out: math.sin(out["slide"])), "the math module"),
        (lambda: dataclasses.replace(SLIDER, equations=lambda p, s, out: np.floor(out["slide"])), "numpy.floor"),
    ],
)
def test_bad_machines(make, message):
    with pytest.raises(cc.CamError, match=message):
        make()
