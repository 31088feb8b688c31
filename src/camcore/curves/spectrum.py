"""The harmonics of a quantity round a closed curve."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from camcore._arguments import Floats
from camcore._results import Result


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Result):
    """The quantity is the sum of ``amplitude * cos(order * angle - phase)``, in degrees. Order 0 is its signed mean."""

    order: Floats
    amplitude: Floats
    phase: Floats

    @classmethod
    def _of(cls, mean: float, cosine: Floats, sine: Floats) -> Self:
        amplitude, phase = np.hypot(cosine, sine), np.degrees(np.arctan2(sine, cosine))
        return cls(np.arange(len(sine) + 1.0), np.append(mean, amplitude), np.append(0.0, phase))
