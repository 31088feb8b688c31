"""First-order error budgets."""

from collections.abc import Mapping
from dataclasses import dataclass

from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Floats, cam_angles, thread_count
from camcore._results import Result
from camcore.mechanisms import Mechanism
from camcore.tolerance.study import Tolerances, output_name, zones


@dataclass(frozen=True, eq=False, repr=False)
class Budget(Result):
    """The output's error to first order, at each cam angle.

    A term is the error when its parameter grows by half the width of its zone. `mean` is the error with every
    parameter in the middle of its zone, and is 0 for ± tolerances. `worst_case` is |mean| plus the sum of |terms|.
    `rss` is the root of the sum of the squared terms: three standard deviations about the mean.
    """

    angle: Floats
    terms: Mapping[str, Floats]
    mean: Floats
    worst_case: Floats
    rss: Floats


def analyze(
    mechanism: Mechanism,
    tolerances: Tolerances,
    *,
    angles: ArrayLike | None = None,
    points: int | None = None,
    output: str | None = None,
    threads: int | None = None,
) -> Budget:
    """The error budget by the shift-angle method, which is exact to first order.

    `tolerances` maps parameter names to a number t, meaning ±t, or to a pair (lower, upper).
    """
    limits = zones(mechanism, tolerances)
    count = thread_count(threads)
    angle = cam_angles(angles, points, count)
    mechanism._warn_of_defects()
    mean, worst_case, rss, *terms = _core.analyze(mechanism._core, angle, output_name(mechanism, output), limits, count)
    return Budget(angle, dict(zip(tolerances, terms, strict=True)), mean, worst_case, rss)
