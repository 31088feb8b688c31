"""The time to read a million measured points, beside `numpy.loadtxt` on a plain file of the same numbers."""

from pathlib import Path

import numpy as np
import pytest

import camcore as cc
from benchmarks.conftest import CAMCORE, Timer
from benchmarks.test_speed import CAM


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory, scale: float) -> Path:
    folder = tmp_path_factory.mktemp("points")
    profile = CAM.profile(points=round(1e6 * scale))
    table = np.column_stack([profile.angle, profile.x, profile.y])
    np.savetxt(folder / "plain.csv", table, "%.6f", ",", header="angle,x,y", comments="")
    rows = (folder / "plain.csv").read_text().partition("\n")[2].replace(",", ";").replace(".", ",")
    (folder / "shop.csv").write_text(f"Nocken 7\n\nWinkel [°];X [mm];Y [mm]\n{rows}", "cp1252", newline="\r\n")
    return folder


@pytest.mark.parametrize("contender", [CAMCORE, "loadtxt"])
@pytest.mark.parametrize(("work", "name"), [("Plain CSV", "plain.csv"), ("Shop CSV", "shop.csv")])
def test_reading(timer: Timer, folder: Path, work: str, name: str, contender: str) -> None:
    def theirs() -> object:
        return np.loadtxt(folder / "plain.csv", delimiter=",", skiprows=1)

    def ours() -> cc.MeasuredPoints:
        return cc.read_points(folder / name)

    timer(work, contender, ours if contender == CAMCORE else theirs)
    np.testing.assert_array_equal(np.column_stack(list(ours().to_dict().values())), theirs())
