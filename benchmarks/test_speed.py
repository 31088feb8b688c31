"""Each contender's time on Chang's oscillating-roller cam. Every baseline must give camcore's numbers."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pytest

import camcore as cc
from benchmarks.baselines import compiled, vectorised
from benchmarks.baselines.formulas import Floats, plain
from benchmarks.conftest import CAMCORE, THREADS, Timer
from camcore.kernels import tolerance_draw
from camcore.report.demo import probe_synthetic_part

DESIGN = cc.example("oscillating_roller")
CAM = DESIGN.mechanism
OTHER = dataclasses.replace(CAM, follower=cc.OscillatingRoller(80.2, 51.9, 8), base_radius=40.2)
PLAIN = plain(CAM)


def cycle(points: float) -> Floats:
    return np.arange(round(points)) * 360 / round(points)


def race(timer: Timer, work: str, contender: str, calls: Mapping[str, Callable[[], Any]], accuracy: float) -> None:
    found = timer(work, contender, calls[contender])
    expected = [column for column in calls[CAMCORE]().to_dict().values() if column.dtype == float]
    if contender == CAMCORE:
        assert np.isfinite(expected).all()
    else:
        np.testing.assert_allclose(found, expected, atol=accuracy, rtol=0)


@pytest.mark.parametrize("contender", [CAMCORE, "Numba", "NumPy"])
def test_profile(timer: Timer, scale: float, contender: str) -> None:
    angles = cycle(4e6 * scale)
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: partial(CAM.profile, angles, threads=THREADS),
        "Numba": partial(compiled.profile, PLAIN, angles),
        "NumPy": partial(vectorised.profile, PLAIN, angles),
    }
    race(timer, "Profile", contender, calls, 1e-12)


@pytest.mark.parametrize("contender", [CAMCORE, "Numba", "SciPy"])
def test_compare(timer: Timer, scale: float, contender: str) -> None:
    angles = cycle(1e6 * scale)
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: partial(cc.compare_profiles, CAM, OTHER, angles=angles, threads=THREADS),
        "Numba": partial(compiled.compare, PLAIN, plain(OTHER), angles),
        "SciPy": partial(vectorised.compare, PLAIN, plain(OTHER), angles),
    }
    race(timer, "compare_profiles", contender, calls, 2e-12)


@pytest.fixture(scope="module")
def part(scale: float) -> tuple[Floats, Floats]:
    angles = cycle(1e6 * scale)
    return probe_synthetic_part(CAM, angles), angles


@pytest.mark.parametrize("contender", [CAMCORE, "Numba"])
def test_shift_angle_inspection(timer: Timer, part: tuple[Floats, Floats], contender: str) -> None:
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: partial(cc.inspect_profile, CAM, part[0], angles=part[1], method="shift_angle", threads=THREADS),
        "Numba": partial(compiled.inspect_shift_angle, PLAIN, *part),
    }
    race(timer, "Shift-angle inspection", contender, calls, 1e-12)


@pytest.mark.parametrize("contender", [CAMCORE, "Numba", "SciPy"])
def test_hermite_inspection(timer: Timer, part: tuple[Floats, Floats], contender: str) -> None:
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: partial(cc.inspect_profile, CAM, part[0], angles=part[1], threads=THREADS),
        "Numba": partial(compiled.inspect_hermite, PLAIN, *part),
        "SciPy": partial(vectorised.inspect_hermite, PLAIN, *part),
    }
    race(timer, "Hermite inspection", contender, calls, 2e-12)


@pytest.mark.parametrize("contender", [CAMCORE, "Numba"])
def test_monte_carlo(timer: Timer, scale: float, contender: str) -> None:
    """The baseline is handed camcore's draws, outside its time."""
    samples = round(1e5 * scale)
    limits = np.array([DESIGN.tolerances[name] for name in CAM.parameters[:3]])
    draws = tolerance_draw(1, np.arange(samples)[:, None], np.arange(3), -limits, limits)
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: partial(cc.monte_carlo, CAM, DESIGN.tolerances, samples=samples, points=360, seed=1, threads=THREADS),
        "Numba": partial(compiled.monte_carlo, PLAIN, cycle(360), draws),
    }
    race(timer, "Exact Monte-Carlo", contender, calls, 1e-10)


@pytest.mark.parametrize("contender", [CAMCORE, "mechanism"])
def test_pitch_curve(timer: Timer, scale: float, contender: str) -> None:
    """Both start from the motion's description. `mechanism` cannot build one law without two others."""
    from mechanism import Cam

    points = round(1e6 * scale)

    def ours() -> cc.PitchCurve:
        motion = cc.Motion([cc.Rise(25, 120), cc.Dwell(40), cc.Fall(25, 120), cc.Dwell(80)])
        return cc.DiskCam(motion, cc.TranslatingRoller(0), 40).pitch_curve(points=points, threads=THREADS)

    def theirs() -> tuple[Floats, ...]:
        motion = [("Rise", 25, 120), ("Dwell", 40), ("Fall", 25, 120), ("Dwell", 80)]
        cam = Cam(motion=motion, degrees=True, omega=1, rotation="cw", h=2 * np.pi / points)
        return np.degrees(cam.thetas), *cam.cycloidal.get_profile(40, cam.thetas_r)

    race(timer, "Pitch curve", contender, {CAMCORE: ours, "mechanism": theirs}, 1e-9)
