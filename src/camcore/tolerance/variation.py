"""Turns a Python function of the cam angle into polynomial pieces, which the core can differentiate."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from camcore import _core
from camcore._arguments import Floats, floats
from camcore.errors import DesignError

ErrorFunction: TypeAlias = Callable[[Any], ArrayLike]

_DEGREE = 6
_FIRST_PIECES = 1024
_DEEPEST_SPLIT = 28  # Leaves 1.3e-9°, just above the shortest piece that the core takes.
_MOST_PIECES = 400_000
_ACCURACY = 1e-11  # Relative to the function's largest value.
_SINGLE_ACCURACY = 1e-6  # For a function that returns float32.


def fit_variation(name: str, function: ErrorFunction) -> tuple[float, _core.Motion]:
    """A constant and a motion whose sum is the function.

    Each piece interpolates at Chebyshev points, and is halved until it also matches between them. That closes in on
    kinks and steps.
    """
    samples = (1 - np.cos(np.linspace(0, np.pi, 2 * _DEGREE + 1))) / 2
    powers = np.vander(samples, _DEGREE + 1, increasing=True)[:, 1:]
    to_coefficients = np.linalg.inv(powers[2::2]).T

    width = 360 / _FIRST_PIECES
    starts = np.arange(_FIRST_PIECES) * width
    values = _sample(name, function, starts[:, None] + samples * width)
    at_zero = float(values[0, 0])
    largest = np.abs(values).max()
    single_precision = largest < 1e38 and (values == values.astype(np.float32)).all()
    allowed = (_SINGLE_ACCURACY if single_precision else _ACCURACY) * largest
    pieces: dict[float, _core.Segment] = {}
    for depth in range(_DEEPEST_SPLIT + 1):
        change = values - values[:, :1]
        coefficients = change[:, 2::2] @ to_coefficients
        straight = (np.abs(change - change[:, -1:] * samples).max(axis=1) <= allowed) | (depth == _DEEPEST_SPLIT)
        done = straight | (np.abs(change - coefficients @ powers.T).max(axis=1) <= allowed)
        for i in np.flatnonzero(done):
            terms = change[i, -1:] if straight[i] else coefficients[i]
            pieces[starts[i]] = _core.piece(width, [0.0, *terms.tolist()], ())
        if done.all():
            break
        width /= 2
        starts = np.concatenate([starts[~done], starts[~done] + width])
        if len(pieces) + len(starts) > _MOST_PIECES:
            raise DesignError(
                f"the deviation of {name} is too rough to follow. Give a function that is smooth between at most "
                "10,000 kinks, and returns the same value for the same angle."
            )
        values = _sample(name, function, starts[:, None] + samples * width)

    motion = _core.Motion([pieces[start] for start in sorted(pieces)], 0)
    return at_zero - float(motion.evaluate(np.zeros(1), 1)[0][0]), motion


def _sample(name: str, function: ErrorFunction, angles: Floats) -> Floats:
    flat = angles.reshape(-1) % 360
    try:
        returned = function(flat.copy())
    except (TypeError, ValueError):  # Written for one angle at a time, as with `math.sin` or `if`.
        returned = np.array([function(angle) for angle in flat.tolist()])
    values = floats(f"the deviation of {name}", returned, DesignError)
    if values.shape not in {(), flat.shape}:
        raise DesignError(f"the deviation of {name} must return one value per angle, not shape {values.shape}.")
    values = np.broadcast_to(values, flat.shape)
    if not np.isfinite(values).all():
        bad = np.argmin(np.isfinite(values))
        raise DesignError(f"the deviation of {name} is {values[bad]} at cam angle {flat[bad]:g}°, but must be finite.")
    return values.reshape(angles.shape)
