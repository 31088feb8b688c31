"""Collects the timings of one run, and prints them as ratios."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numba
import pytest
from pytest_benchmark.fixture import BenchmarkFixture

import camcore as cc

THREADS = 2
CAMCORE = "camcore"
Timer: TypeAlias = Callable[[str, str, Callable[[], Any]], Any]

_seconds: dict[tuple[str, str], float] = {}
_tables: list[list[list[str]]] = []

# The work, what it is held against, and the speed-up to reach.
_TARGETS = [
    ("Profile", "NumPy", 12),
    ("Profile", "Numba", 4 if cc.build_info()["simd"] == "avx512" else 3),
    ("compare_profiles", "SciPy", 20),
    ("compare_profiles", "Numba", 4),
    ("Hermite inspection", "SciPy", 25),
    ("Hermite inspection", "Numba", 3),
    ("Shift-angle inspection", "Numba", 4),
    ("Exact Monte-Carlo", "Numba", 5),
    ("Pick-and-place Monte-Carlo", "Numba", 4),
    ("Wavy Monte-Carlo", "Numba", 4),
    ("Globoidal surface", "NumPy", 10),
    ("Globoidal surface", "Numba", 3),
    ("Globoidal surface", "filling", None),
    ("Sweep of designs", "NumPy", 1.5),
    ("Pitch curve", "mechanism", None),
    ("Plain CSV", "loadtxt", 0.5),
    ("Shop CSV", "loadtxt", 0.5),
]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--scale", type=float, default=1, help="Multiplies the size of every benchmark.")


@pytest.fixture(scope="session")
def scale(pytestconfig: pytest.Config) -> float:
    return float(pytestconfig.getoption("scale"))


@pytest.fixture
def timer(benchmark: BenchmarkFixture) -> Timer:
    """`timer(work, contender, call)` keeps the best time, after a first call that compiles and warms up."""
    numba.set_num_threads(min(THREADS, numba.config.NUMBA_NUM_THREADS))  # type: ignore[attr-defined]

    def run(work: str, contender: str, call: Callable[[], Any]) -> object:
        result = call()
        benchmark.group = work
        benchmark(call)
        if benchmark.stats is not None:
            _seconds[work, contender] = benchmark.stats.stats.min
        return result

    return run


@pytest.fixture
def table() -> list[list[str]]:
    """Rows to print after the ratios, the heading first."""
    _tables.append([])
    return _tables[-1]


def _ratios() -> list[list[str]]:
    rows = [["Work", "camcore", "Against", "Its time", "Ratio", "Target", ""]]

    def add(work: str, ours: float, against: str, theirs: float, ratio: float, target: str, met: bool) -> None:
        times = f"{ours * 1000:.1f} ms", against, f"{theirs * 1000:.1f} ms"
        rows.append([work, *times, f"{ratio:.1f}x", target, "" if met else "MISSED"])

    for work, against, target in _TARGETS:
        if (ours := _seconds.get((work, CAMCORE))) and (theirs := _seconds.get((work, against))):
            add(
                work,
                ours,
                against,
                theirs,
                theirs / ours,
                f"{target}x" if target else "",
                theirs >= ours * (target or 0),
            )
    hermite, shifted = (_seconds.get((f"{method} inspection", CAMCORE)) for method in ("Hermite", "Shift-angle"))
    if hermite and shifted:
        add("Cost of Hermite", hermite, "shift angle", shifted, hermite / shifted, "at most 4x", hermite <= 4 * shifted)
    return rows


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    info = cc.build_info()
    terminalreporter.section(f"camcore {info['version']}, {info['compiler']}, {info['simd']}, {THREADS} threads")
    for rows in (_ratios(), *_tables):
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows if len(rows) > 1 else []:
            terminalreporter.line(
                "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
            )
        terminalreporter.line("")
