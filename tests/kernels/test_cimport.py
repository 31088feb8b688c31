import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import camcore as cc
from camcore import kernels
from tests import geometry
from tests.designs import cam_a, lobes


def test_an_outside_module_runs_the_kernels_without_the_gil(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).with_name("outside.pyx"), tmp_path)
    monkeypatch.setenv("CFLAGS", "-O0")
    command = [sys.executable, "-m", "Cython.Build.Cythonize", "-i", "outside.pyx"]
    build = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert build.returncode == 0, build.stderr
    monkeypatch.syspath_prepend(tmp_path)
    outside = importlib.import_module("outside")

    cam, angles, out = cam_a(), np.arange(0.3, 360, 7), np.empty((52, 3))
    curve = cc.HermiteCurve(geometry.pairs(geometry.outline(cam, np.arange(3600) / 10, lobes)))
    outside.gaps(cam, curve, angles, out)
    cosine = np.cos(np.radians(cam.profile(angles).shift_angle))
    np.testing.assert_allclose(out.T, [lobes(angles), lobes(angles) * cosine, lobes(angles)], atol=1e-8)
    assert outside.point_and_draw(curve, 5) == (*curve.evaluate(5), kernels.tolerance_draw(1, 2, 3, -1, 1))
    with pytest.raises(cc.CamError, match="angles is nan"):
        outside.gaps(cam, curve, angles * np.nan, out)
