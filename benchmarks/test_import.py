"""The time to import camcore, beside NumPy's, in a new interpreter."""

import os
import subprocess
import sys

import pytest

from benchmarks.conftest import CAMCORE, Timer

_FIRST_PROFILE = "import camcore as cc; cc.DiskCam(cc.Motion([cc.Dwell(360)]), cc.TranslatingFlat(), 40).profile()"


@pytest.mark.parametrize("contender", [CAMCORE, "NumPy"])
@pytest.mark.parametrize(("work", "code"), [("Import", "import camcore"), ("Import and first profile", _FIRST_PROFILE)])
def test_import(timer: Timer, work: str, code: str, contender: str) -> None:
    command = [sys.executable, "-c", code if contender == CAMCORE else "import numpy"]
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # As after an install.
    assert timer(work, contender, lambda: subprocess.run(command, env=cached, check=False)).returncode == 0
