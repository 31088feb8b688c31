"""Measurements other than time."""

import subprocess
import sys

import numpy as np
import pytest

import camcore as cc
from benchmarks.conftest import THREADS

FOLLOWERS = ("translating_roller", "translating_flat", "oscillating_roller", "oscillating_flat")
# ISO 286-1, over 50 and up to 80 mm, in mm. Every example's largest radius is in that range.
GRADES = {"IT6": 0.019, "IT7": 0.03, "IT8": 0.046, "IT9": 0.074, "IT10": 0.12, "IT11": 0.19, "IT12": 0.3, "IT13": 0.46}


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_monte_carlo_memory(table: list[list[str]], scale: float) -> None:
    table.append(["Exact Monte-Carlo, 360 angles", "Peak memory of the process"])
    peaks = []
    for samples in (10_000, 100_000, max(round(1e7 * scale), 200_000)):
        code = (
            "import camcore as cc; design = cc.example('oscillating_roller')\n"
            f"cc.monte_carlo(design.mechanism, design.tolerances, samples={samples}, points=360, threads={THREADS})\n"
            "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        )
        peaks.append(int(subprocess.check_output([sys.executable, "-c", code])) * 1024 / 1e6)
        table.append([f"{samples:,} samples", f"{peaks[-1]:.1f} MB"])
    assert peaks[2] < min(200, peaks[1] + 5)  # The first is less than one batch.


def test_the_shift_angle_methods_error_by_grade(table: list[list[str]]) -> None:
    """The largest miss of the follower's error, as a share of the largest error, for a constant radial error."""
    table.append(["Shift-angle miss", "Radial error", *FOLLOWERS])
    cams = [cc.example(name).mechanism for name in FOLLOWERS]
    misses = []
    for grade, size in GRADES.items():
        exact = np.array([cc.simulate(cam, {"profile": size}).error for cam in cams])
        estimate = np.array([cc.analyze(cam, {"profile": size}).terms["profile"] for cam in cams])
        misses.append(np.abs(estimate - exact).max(axis=1) / np.abs(exact).max(axis=1))
        table.append([grade, f"{size * 1000:.0f} µm", *(f"{miss:.4%}" for miss in misses[-1])])
    # What a first-order method leaves out is of second order.
    np.testing.assert_allclose(misses[-1] / misses[0], GRADES["IT13"] / GRADES["IT6"], rtol=0.1)
