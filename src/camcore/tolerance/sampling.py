"""Monte-Carlo tolerance studies."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Floats, cam_angles, choice, thread_count, whole
from camcore._results import Result
from camcore.errors import CamWarning
from camcore.mechanisms import Mechanism
from camcore.tolerance.study import Tolerances, output_name, zones


@dataclass(frozen=True, eq=False, repr=False)
class MonteCarlo(Result):
    """Statistics of the output's error at each cam angle.

    `failures` counts the samples that could not be assembled, and the statistics are over the rest. `std` has n - 1
    in its denominator, and is 0 for one sample. `seed` repeats the study.
    """

    angle: Floats
    mean: Floats
    std: Floats
    minimum: Floats
    maximum: Floats
    samples: int
    failures: int
    seed: int
    method: str


def monte_carlo(
    mechanism: Mechanism,
    tolerances: Tolerances,
    *,
    samples: int = 10_000,
    seed: int | None = None,
    method: Literal["exact", "shift_angle"] = "exact",
    angles: ArrayLike | None = None,
    points: int | None = None,
    output: str | None = None,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> MonteCarlo:
    """Builds `samples` random mechanisms and gathers the statistics of their error, in constant memory.

    Each parameter is drawn from a normal distribution centred on its zone, with the limits at 3σ. A seed gives the
    same draws with either method and any thread count. `progress` is called now and then with the fraction done.
    """
    limits = zones(mechanism, tolerances)
    samples = whole("samples", samples, 1, 10**15)
    seed = int.from_bytes(os.urandom(4)) if seed is None else whole("seed", seed, 0, 2**63 - 1)
    exact = choice("method", method, ("exact", "shift_angle")) == "exact"
    count = thread_count(threads)
    angle = cam_angles(angles, points, count)
    if not exact:
        mechanism._warn_of_defects()
    (mean, std, minimum, maximum), failures = _core.monte_carlo(
        mechanism._core, angle, output_name(mechanism, output), limits, samples, seed, exact, count, progress
    )
    if failures:
        message = (
            f"{failures:,} of {samples:,} samples could not be assembled, and the statistics leave them out: "
            "a dimension is impossible, or the follower jams or loses contact."
        )
        warnings.warn(message, CamWarning, stacklevel=2)
    return MonteCarlo(angle, mean, std, minimum, maximum, samples, failures, seed, method)
