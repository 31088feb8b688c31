"""The exact error of one as-built mechanism."""

from collections.abc import Mapping
from dataclasses import dataclass

from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Floats, cam_angles, number, thread_count
from camcore._results import Result
from camcore.mechanisms import Mechanism
from camcore.tolerance.study import by_parameter, output_name
from camcore.tolerance.variation import ErrorFunction, fit_variation


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Result):
    """The output's as-built minus nominal value at each cam angle."""

    angle: Floats
    error: Floats


def simulate(
    mechanism: Mechanism,
    deviations: Mapping[str, float | ErrorFunction],
    *,
    angles: ArrayLike | None = None,
    points: int | None = None,
    output: str | None = None,
    threads: int | None = None,
) -> Simulation:
    """Solves the real contact of a mechanism whose parameters deviate from nominal by these amounts.

    The deviation of "profile" may be a function of the cam angle, from 0° to 360°. Raises `DesignError` if the
    mechanism cannot be assembled.
    """
    given = {
        name: fit_variation(name, value) if callable(value) else (number(f"the deviation of {name}", value), None)
        for name, value in by_parameter(mechanism, "deviations", deviations).items()
    }
    count = thread_count(threads)
    angle = cam_angles(angles, points, count)
    return Simulation(angle, _core.simulate(mechanism._core, angle, output_name(mechanism, output), given, count))
