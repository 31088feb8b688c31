"""What every bulk call accepts and returns."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest

import camcore as cc

CAM = cc.example("oscillating_roller").mechanism
OTHER = dataclasses.replace(CAM, base_radius=40.5)
TOLERANCES = {"profile": 0.02, "arm_length": 0.01}
CALLS = {
    "motion": CAM.motion.evaluate,
    "profile": CAM.profile,
    "pitch_curve": CAM.pitch_curve,
    "compare": lambda **where: cc.compare_profiles(CAM, OTHER, **where),
    "analyze": lambda **where: cc.analyze(CAM, TOLERANCES, **where),
    "simulate": lambda **where: cc.simulate(CAM, TOLERANCES, **where),
    "monte_carlo": lambda **where: cc.monte_carlo(CAM, TOLERANCES, samples=5, seed=1, **where),
}
every_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def forms(values):
    """The same whole numbers, as different kinds of array."""
    read_only = values.astype(float)
    read_only.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + read_only.tobytes(), offset=1).reshape(values.shape)
    strided = np.repeat(read_only, 3, axis=0)[::3]
    backwards = read_only[::-1].copy()[::-1]
    typed = [values.astype(kind) for kind in (np.int32, np.float32, ">f8", object)]
    return [values.tolist(), read_only, unaligned, strided, backwards, np.asfortranarray(read_only), *typed]


def assert_same(one, other):
    np.testing.assert_equal(one.to_dict(), other.to_dict())


@every_call
def test_any_kind_of_array(call):
    angles = np.arange(-50, 900, 25)
    for form in [*forms(angles), range(-50, 900, 25), pd.Series(angles)]:
        assert_same(call(angles=form), call(angles=angles.astype(float)))


def test_any_kind_of_points():
    profile = CAM.profile(points=24)
    points = np.column_stack([profile.x, profile.y]).round().astype(int)
    for form in forms(points):
        assert_same(cc.inspect_profile(CAM, form), cc.inspect_profile(CAM, points))
        assert_same(cc.HermiteCurve(form).intersect(form, form), cc.HermiteCurve(points).intersect(points, points))


@every_call
def test_shapes(call):
    assert call().angle.shape == (3600,)
    assert call(points=8).angle.tolist() == list(range(0, 360, 45))
    for angles, shape in ((45, (1,)), ([], (0,)), (np.ones((2, 3)), (2, 3))):
        result = call(angles=angles)
        assert {value.shape for value in vars(result).values() if isinstance(value, np.ndarray)} == {shape}
        assert len(pd.DataFrame(result.to_dict())) == np.prod(shape)


@every_call
def test_a_value_depends_on_neither_its_neighbours_nor_the_threads(call):
    angles = np.random.default_rng(0).uniform(0, 360, 40_001)
    whole = call(angles=angles, threads=3)
    assert_same(call(angles=angles, threads=1), whole)
    for count in (1, 7, 17, 513):
        for name, column in call(angles=angles[-count:]).to_dict().items():
            np.testing.assert_allclose(column, whole.to_dict()[name][-count:], atol=1e-13, rtol=0)


@every_call
def test_results_are_frozen_short_and_their_own(call):
    angles = np.arange(5.0)
    result = call(angles=angles)
    assert not np.shares_memory(result.angle, angles)
    assert len(repr(result)) < 160
    assert_same(pickle.loads(pickle.dumps(result)), result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.angle = angles


@every_call
@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"angles": [0, 1, np.nan]}, r"angles\[2\] is nan"),
        ({"angles": np.append(np.zeros(50_000), -np.inf)}, r"angles\[50000\] is -inf"),
        ({"angles": 1e300}, "no larger than 1e15"),
        ({"angles": ["1"]}, "real numbers"),
        ({"angles": [1j]}, "real numbers"),
        ({"angles": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"angles": [1], "points": 1}, "both angles and points"),
        ({"points": -1}, "points is -1"),
        ({"points": 10**12}, "points is"),
        ({"threads": 0}, "threads is 0"),
    ],
)
def test_bad_places(call, where, message):
    with pytest.raises(cc.CamError, match=message):
        call(**where)
