"""What ten times the input costs, for every kernel and reader, and whether a slowdown would be noticed."""

import os

import numpy as np

from benchmarks import worker
from benchmarks.compare import ROUNDS, judged
from benchmarks.conftest import THREADS
from benchmarks.workloads import WORKLOADS

_MOST_GROWTH = 12
_SLACK = 8e6  # Bytes. The allocator's own steps are this coarse.


def test_ten_times_the_input(table: list[list[str]], scale: float) -> None:
    table.append(["Ten times the input", "Size", "Time", "Its growth", "Peak memory", "At ten times", "Result", ""])
    # Otherwise the C library would hand the smaller call its last memory again, and spare it the page faults.
    environment = {**os.environ, "CAMCORE_THREADS": str(THREADS), "MALLOC_MMAP_THRESHOLD_": str(2**19)}
    for name, workload in WORKLOADS.items():
        size = max(round(workload.size * scale), 20)
        with worker.started(environment) as run:
            answers = [run(name, size * factor) for factor in (1, 10) * (5 if scale >= 1 else 1)]
        timings = [answer for answer in answers if not isinstance(answer, str)]
        assert timings == answers
        small, large = min(timings[::2]), min(timings[1::2])
        growth = large.seconds / small.seconds
        met = growth <= _MOST_GROWTH and large.peak <= _MOST_GROWTH * small.peak + _SLACK
        sizes = (f"{count / 1e6:.0f} MB" for count in (small.peak, large.peak, large.result))
        table.append(
            [name, f"{size:,}", f"{1000 * small.seconds:.1f} ms", f"{growth:.1f}x", *sizes, "MISSED" * (not met)]
        )


def test_a_slowdown_stands_out_from_synthetic_noise() -> None:
    """Of 5%, with one round in twenty disturbed by half."""
    rng = np.random.default_rng(1)
    noise = rng.lognormal(0, 0.05, (100, ROUNDS)) * 1.5 ** rng.choice([-1, 0, 1], (100, ROUNDS), p=[0.025, 0.95, 0.025])
    flagged = [sum(judged((slow * row).tolist(), 0.05, len(WORKLOADS)).slower for row in noise) for slow in (1, 1.3)]
    assert flagged[0] == 0
    assert flagged[1] >= 90
