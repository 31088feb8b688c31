import gc

import numpy as np
import pytest

import camcore as cc
from camcore import kernels
from tests import geometry
from tests.designs import random_cam

CAM = random_cam(2)
CURVE = cc.HermiteCurve(geometry.pairs(geometry.outline(CAM, np.arange(0.0, 360, 5))))
ANGLES = np.random.default_rng(0).uniform(0, 360, (3, 1400))


def test_profile_with_strides_out_and_where():
    profile = kernels.profile_ufunc(random_cam(2))
    gc.collect()  # The ufunc must keep its cam alive.
    assert isinstance(profile, np.ufunc)
    expected = np.array(list(CAM.profile(ANGLES[:, ::-2]).to_dict().values())[1:]).reshape(7, 3, 700)
    np.testing.assert_array_equal(profile(ANGLES[:, ::-2]), expected)

    out, wanted = np.zeros((3, 700, 7)), ANGLES[:, ::-2] > 100
    profile(ANGLES[:, ::-2], out=tuple(np.moveaxis(out, -1, 0)), where=wanted)
    np.testing.assert_array_equal(np.moveaxis(out, -1, 0), expected * wanted)
    assert profile(45)[0] == CAM.profile(45).x[0]


@pytest.mark.parametrize("derivative", range(3))
def test_hermite(derivative):
    hermite = kernels.hermite_ufunc(CURVE, derivative)
    assert hermite.signature == "()->(2)"
    out = np.empty((2, 1400, 3)).T
    assert hermite(ANGLES, out=out) is out
    np.testing.assert_array_equal(out, CURVE.evaluate(ANGLES, derivative=derivative))


@pytest.mark.parametrize("rays", [False, True])
@pytest.mark.parametrize("outline", [CAM, CURVE], ids=["cam", "curve"])
def test_intersection_broadcasts(outline, rays):
    origins = np.array([[[0, 0]], [[200, 10]]])
    directions = np.random.default_rng(0).normal(size=(2, 700)).T
    distance, parameter, point, converged = kernels.intersection_ufunc(outline, rays)(origins, directions)
    expected = outline.intersect(origins, directions, rays=rays)
    assert 700 < converged.sum() < 1400
    np.testing.assert_equal([distance, parameter, *np.moveaxis(point, -1, 0), converged], [*vars(expected).values()])


def test_conversions():
    errors, shifts = np.array([[0.1], [-2]]), np.array([0, 60, -45])
    normal = kernels.normal_from_radial(errors, shifts)
    np.testing.assert_allclose(normal, errors * np.cos(np.radians(shifts)), rtol=1e-15)
    kernels.radial_from_normal(normal, shifts, out=normal)
    np.testing.assert_allclose(normal, errors * np.ones(3), rtol=1e-15)


def test_draws_do_not_depend_on_the_chunks():
    whole = kernels.tolerance_draw(9, np.arange(1000), 0, -1, 1)
    np.testing.assert_array_equal(kernels.tolerance_draw(9, np.arange(999, 0, -7), 0, -1, 1), whole[:0:-7])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kernels.profile_ufunc(CAM)(np.where(ANGLES > 359, np.nan, ANGLES)[:, ::3]), "of the angles is nan"),
        (lambda: kernels.profile_ufunc(CAM)(np.full(20_000, np.inf, np.float32)), "of the angles is inf"),
        (lambda: kernels.profile_ufunc(CURVE), "expected a DiskCam"),
        (lambda: kernels.hermite_ufunc(CURVE)(np.full((2, 900), np.nan)[:, ::2]), "of the parameters is nan"),
        (lambda: kernels.hermite_ufunc(CURVE, 3), "derivative is 3"),
        (lambda: kernels.intersection_ufunc(CAM)([0, 0], [0, 0]), "directions is zero"),
        (lambda: kernels.normal_from_radial(np.nan, 0), "radial_error is nan"),
        (lambda: kernels.radial_from_normal(1, 90), "runs along the outline"),
        (lambda: kernels.tolerance_draw(1, -1, 0, -1, 1), "cannot be negative"),
        (lambda: kernels.tolerance_draw(1, 1, 0, 1, -1), "lower one first"),
    ],
)
def test_bad_input_raises(call, message):
    with np.errstate(all="raise"), pytest.raises(cc.CamError, match=message):
        call()
