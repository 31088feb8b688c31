"""The demonstration: one cam through every study, exactly and by the shift-angle method."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from camcore._arguments import Floats, instance
from camcore.files import Design, example
from camcore.inspection import Inspection, inspect_profile
from camcore.mechanisms import DiskCam, Profile
from camcore.report.page import write_report
from camcore.tolerance import Budget, MonteCarlo, analyze, monte_carlo, simulate

PROFILE_POINTS = 1_000_000
MEASURED_POINTS = 100_000
SAMPLES = 100_000
ANGLES = 360

_T = TypeVar("_T")


@dataclass(frozen=True)
class Timed(Generic[_T]):
    result: _T
    seconds: float


@dataclass(frozen=True)
class Demo:
    """Pairs are the exact result, then the shift-angle one."""

    design: Design
    profile: Timed[Profile]
    budget: Timed[Budget]
    worst_case: Timed[Floats]
    studies: tuple[Timed[MonteCarlo], Timed[MonteCarlo]]
    inspections: tuple[Timed[Inspection], Timed[Inspection]]


@dataclass(frozen=True)
class Comparison:
    study: str
    unit: str
    exact: float
    shift_angle: float
    exact_seconds: float
    shift_angle_seconds: float


def true_error(angle: Floats) -> Floats:
    """The radial error of the synthetic part, in mm: oversize, with three lobes."""
    return 0.12 + 0.08 * np.sin(np.radians(3 * angle))


def write_page(path: Path, threads: int | None) -> None:
    """The report of the same cam, with a synthetic part that is nearer to it."""
    design = example("oscillating_roller")
    cam, angles = instance("cam", design.mechanism, DiskCam), np.arange(1440) / 4
    nominal, noise = cam.profile(angles), np.random.default_rng(1).normal(0, 0.0004, angles.size)
    error = 0.004 + 0.008 * np.sin(np.radians(3 * angles)) + 0.003 * np.cos(np.radians(7 * angles)) + noise
    part = np.column_stack([nominal.x + error * nominal.normal_x, nominal.y + error * nominal.normal_y])
    design = replace(design, notes=f"{design.notes} The inspected part is synthetic.")
    write_report(design, path, measured=part, limit=0.06, threads=threads)


def run(threads: int | None = None) -> Demo:
    design = example("oscillating_roller")
    cam, tolerances = instance("cam", design.mechanism, DiskCam), design.tolerances
    angles = np.arange(MEASURED_POINTS) * 360 / MEASURED_POINTS
    part = probe_synthetic_part(cam, angles)
    budget = _timed(lambda: analyze(cam, tolerances, points=ANGLES, threads=threads))
    sample = partial(monte_carlo, cam, tolerances, samples=SAMPLES, points=ANGLES, seed=1, threads=threads)
    inspect = partial(inspect_profile, cam, part, angles=angles, threads=threads)
    return Demo(
        design,
        _timed(lambda: cam.profile(points=PROFILE_POINTS, threads=threads)),
        budget,
        _timed(lambda: _exact_worst_case(design)),
        (_timed(sample), _timed(lambda: sample(method="shift_angle"))),
        (_timed(inspect), _timed(lambda: inspect(method="shift_angle"))),
    )


def comparisons(demo: Demo) -> list[Comparison]:
    """Accuracy and time, side by side."""
    exact, linear = demo.studies
    hermite, shifted = demo.inspections
    return [
        Comparison(
            "Error budget: worst case",
            "deg",
            float(demo.worst_case.result.max()),
            float(demo.budget.result.worst_case.max()),
            demo.worst_case.seconds,
            demo.budget.seconds,
        ),
        Comparison(
            f"Monte-Carlo, {SAMPLES:,} × {ANGLES}: 3σ",
            "deg",
            float(3 * exact.result.std.max()),
            float(3 * linear.result.std.max()),
            exact.seconds,
            linear.seconds,
        ),
        Comparison(
            f"Inspection, {MEASURED_POINTS:,} points: miss",
            "µm",
            float(miss(hermite.result).max()),
            float(miss(shifted.result).max()),
            hermite.seconds,
            shifted.seconds,
        ),
    ]


def miss(found: Inspection) -> Floats:
    """How far an inspection of the synthetic part is from the truth, in µm."""
    return 1000 * np.abs(found.radial_error - true_error(found.angle))


def _timed(work: Callable[[], _T]) -> Timed[_T]:
    """The quickest of three runs."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        result = work()
        runs.append(time.perf_counter() - start)
    return Timed(result, min(runs))


def _exact_worst_case(design: Design) -> Floats:
    """The largest error of the mechanisms with every parameter on a limit."""
    limits = np.array(list(design.tolerances.values()))
    corners = (limits * (2 * np.array(signs) - 1) for signs in np.ndindex((2,) * len(limits)))
    errors = [
        simulate(design.mechanism, dict(zip(design.tolerances, corner, strict=True)), points=ANGLES).error
        for corner in corners
    ]
    return np.asarray(np.abs(errors).max(axis=0))


def probe_synthetic_part(cam: DiskCam, angles: Floats) -> Floats:
    """Where a probe that moves along each nominal normal meets the part, by chord iteration."""
    nominal = cam.profile(angles)
    origin, normal = nominal.x + 1j * nominal.y, nominal.normal_x + 1j * nominal.normal_y

    def on_part(at: Floats) -> tuple[np.typing.NDArray[np.complex128], Floats]:
        profile = cam.profile(at)
        point = profile.x + 1j * profile.y
        point *= 1 + true_error(at) / np.abs(point)
        return point, ((point - origin) / normal).imag

    slope = (on_part(angles + 0.01)[1] - on_part(angles - 0.01)[1]) / 0.02
    at = angles
    for _ in range(8):
        point, beside = on_part(at)
        at = at - beside / slope
    return np.column_stack([point.real, point.imag])
