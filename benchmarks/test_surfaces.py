"""The time for every output of a globoidal cam's flank. Every baseline must give camcore's numbers."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import pytest

import camcore as cc
from benchmarks.baselines import globoidal
from benchmarks.baselines.formulas import Floats
from benchmarks.conftest import CAMCORE, THREADS, Timer
from benchmarks.test_speed import CAM, PLAIN, cycle

GLOBOIDAL = cc.GloboidalCam(CAM.motion, center_distance=160, roller_radius=15, inner_radius=37.5, outer_radius=54.5)
SIZES = PLAIN._replace(pivot=160.0, arm=46.0, roller=15.0, rest=-PLAIN.lift / 2)


@pytest.mark.parametrize("contender", [CAMCORE, "Numba", "NumPy"])
def test_globoidal_surface(timer: Timer, scale: float, contender: str) -> None:
    angles, along = cycle(4e4 * scale), np.linspace(37.5, 54.5, 100)
    calls: dict[str, Callable[[], Any]] = {
        CAMCORE: lambda: list(vars(GLOBOIDAL.surface(angles, along=along, threads=THREADS)).values())[2:],
        "Numba": partial(globoidal.compiled_surface, SIZES, angles, along),
        "NumPy": partial(globoidal.vectorised_surface, SIZES, angles, along),
    }
    found = timer("Globoidal surface", contender, calls[contender])
    for column, expected in zip(found, calls["NumPy" if contender == CAMCORE else CAMCORE](), strict=True):
        np.testing.assert_allclose(column, expected, atol=1e-11, rtol=0)


def test_filling(timer: Timer, scale: float) -> None:
    """The floor: to get the same memory from the system and write a constant to it, on as many threads."""

    def fill() -> Floats:
        out = np.empty((THREADS, round(11 * 4e6 * scale / THREADS)))
        with ThreadPoolExecutor(THREADS) as pool:
            list(pool.map(lambda part: part.fill(1), out))
        return out

    assert timer("Globoidal surface", "filling", fill).all()
