"""Checks of argument types and shapes, made once at the door. The core checks the values."""

import difflib
import math
import numbers
import re
import reprlib
from collections.abc import Collection
from typing import Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from camcore import _core, _limits
from camcore._memory import SMALL, require_memory
from camcore.errors import CamError, DesignError, MeasurementError

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Units: TypeAlias = Literal["mm", "inch"]
Limits: TypeAlias = float | tuple[float | None, float | None]

DEFAULT_POINTS = 3600
LARGEST = 1e15  # As in the core.

_T = TypeVar("_T")


def number(name: str, value: object, error: type[CamError] = DesignError) -> float:
    """A real number of a size that the core takes."""
    if (type(value) is float or type(value) is int) and -1e15 <= value <= 1e15:
        return float(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise error(f"{name} is {reprlib.repr(value)}, but must be a number.{unquoting(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise error(f"{name} is {result}, but must be finite.")
    if abs(result) > LARGEST:
        raise error(f"{name} is {result:g}, but must be no larger than 1e15.")
    return result


def unquoting(value: object) -> str:
    """Advice to end a message with, if the value is a number in quotes."""
    found = re.fullmatch(r"\s*±?([-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?)\s*", value) if isinstance(value, str) else None
    return f" Write it without quotes, as {found[1].replace(',', '.')[:40]}." if found else ""


def positive(name: str, value: object, or_zero: bool = False) -> float:
    """A number above 0, and small enough for its powers to be finite."""
    found = number(name, value)
    if found < 0 or (found == 0 and not or_zero):
        raise DesignError(f"{name} is {found:g}, but {'cannot be negative' if or_zero else 'must be positive'}.")
    if found and found < 1e-15:
        raise DesignError(f"{name} is {found:g}, but must be from 1e-15 to 1e15.")
    return found


def whole(name: str, value: object, least: int, most: int, error: type[CamError] = CamError) -> int:
    """An integer in a range. A float such as 1e6 will do."""
    if type(value) is int and least <= value <= most:
        return value
    if isinstance(value, float | np.floating) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise error(f"{name} is {reprlib.repr(value)}, but must be a whole number from {least} to {most:,}.")
    return int(value)


def unknown(kind: str, name: object, choices: Collection[str]) -> str:
    """The message for a name that is not among the choices."""
    typed, by_letters = _letters(str(name)[:100]), {_letters(one): one for one in choices}
    holding = [one for one in by_letters if len(typed) > 2 and typed in one]
    close = difflib.get_close_matches(typed, by_letters, n=1) or holding
    hint = f" Did you mean {by_letters[close[0]]!r}?" if close else ""
    return f"unknown {kind} {reprlib.repr(name)}.{hint} The choices are: {', '.join(choices)}."


def _letters(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower() or name


def choice(kind: str, name: object, choices: Collection[str], error: type[CamError] = CamError) -> str:
    """One of some names."""
    if not isinstance(name, str) or name not in choices:
        raise error(unknown(kind, name, choices))
    return name


def flag(name: str, value: object) -> bool:
    """True or false, and not some text that merely counts as true."""
    if not isinstance(value, int | np.bool_):
        raise CamError(f"{name} is {reprlib.repr(value)}, but must be True or False.")
    return bool(value)


def instance(name: str, value: object, kind: type[_T]) -> _T:
    """An object of a class."""
    if not isinstance(value, kind):
        raise DesignError(f"{name} must be a {kind.__name__}, not {type(value).__name__}.")
    return value


def zone(name: str, tolerance: object, error: type[CamError] = DesignError) -> tuple[float, float]:
    """The lower and upper limit of a tolerance that is a number t, meaning ±t, or a pair."""
    if isinstance(tolerance, np.ndarray):
        tolerance = tolerance.tolist()
    if isinstance(tolerance, tuple | list) and len(tolerance) == 2:
        lower, upper = (number(f"a limit of {name}", limit, error) for limit in tolerance)
        if lower > upper:
            raise error(f"{name} runs from {lower:g} to {upper:g}, but the lower limit must come first.")
        return lower, upper
    if not isinstance(tolerance, (float, numbers.Real)):
        raise error(f"{name} is {reprlib.repr(tolerance)}, but must be a number t, for ±t, or a pair (lower, upper).")
    half_width = number(name, tolerance, error)
    if half_width < 0:
        raise error(f"{name} is {half_width:g}, but cannot be negative. For a one-sided zone give (lower, upper).")
    return -half_width, half_width


def open_zone(name: str, limits: object, error: type[CamError]) -> tuple[float, float]:
    """A `zone` of which one limit may be None or infinite, for no limit on that side."""
    if isinstance(limits, tuple | list) and len(limits) == 2:
        lower, upper = limits
        if lower is None or (isinstance(lower, float) and lower == -math.inf):
            return -math.inf, number(f"the upper limit of {name}", upper, error)
        if upper is None or (isinstance(upper, float) and upper == math.inf):
            return number(f"the lower limit of {name}", lower, error), math.inf
    return zone(name, limits, error)


def degrees_per_second(rpm: float | None) -> float:
    """The cam's speed. Without one it is 1, which gives derivatives per degree."""
    if rpm is not None and not 0 < number("rpm", rpm, CamError) <= 1e14:
        raise CamError(f"rpm is {rpm}, but must be positive and at most 1e14. The cam's rotation sets the sense.")
    return 1.0 if rpm is None else 6 * float(rpm)


def thread_count(threads: int | None) -> int:
    """The core's form, in which 0 is the default."""
    return 0 if threads is None else whole("threads", threads, 1, _limits.THREADS)


def floats(name: str, values: ArrayLike, error: type[CamError] = CamError) -> Floats:
    """A contiguous float64 array, which may be the caller's own."""
    if type(values) is not np.ndarray and hasattr(values, "mask") and np.ma.is_masked(values):
        raise error(f"{name} has masked values. Remove them first.")
    try:
        if type(values) is range:
            require_room(len(values), 48, f"values of {name}", error)
        array = np.asarray(values)
        if 8 * array.size > SMALL and not (array.dtype == np.float64 and array.flags.c_contiguous):
            require_room(array.size, 8, f"values of {name}", error)  # A broadcast array takes no room until now.
        if array.dtype.kind in "fiu" or (array.dtype.kind == "O" and values is not None):
            converted = np.asarray(array, dtype=np.float64, order="C")
            return converted if converted.flags.aligned else converted.copy()
    except CamError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise error(f"{name} must be an array of real numbers, not {reprlib.repr(values)}.{unquoting(values)}")


def finite(name: str, values: ArrayLike, error: type[CamError] = CamError) -> Floats:
    """`floats`, for values that do not go to the core, which would check them."""
    array = floats(name, values, error)
    if not (sound := np.abs(array) <= LARGEST).all():
        place = int(sound.argmin())
        raise error(f"{name}[{place}] is {array.flat[place]}, but must be finite and no larger than 1e15.")
    return array


def point_list(name: str, values: ArrayLike) -> Floats:
    """An (n, 2) array of x and y."""
    array = floats(name, values, MeasurementError)
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        hint = " Transpose it." if array.ndim == 2 and array.shape[0] == 2 else ""
        raise MeasurementError(f"{name} has shape {array.shape}, but must have shape (n, 2): x and y.{hint}")
    return array


def require_room(count: int, each: float, things: str = "points", error: type[CamError] = CamError) -> None:
    """Refuses more points than the limit, or than fit in memory at `each` bytes."""
    if count > _limits.POINTS:
        raise error(f"there are {count:,} {things}, but the limit is {_limits.POINTS:,}. Ask for fewer at a time.")
    require_memory(count, each, things, error)


def angle_count(angles: ArrayLike | None, points: int | None) -> int:
    """How many `cam_angles` will give."""
    if angles is not None:
        return floats("angles", angles).size
    return DEFAULT_POINTS if points is None else whole("points", points, 0, _limits.POINTS)


def cam_angles(angles: ArrayLike | None, points: int | None, threads: int, each: float) -> Floats:
    """Where to evaluate, as a new array with at least one axis. The whole call takes `each` bytes an angle."""
    if angles is None:
        count = DEFAULT_POINTS if points is None else whole("points", points, 0, _limits.POINTS)
        if count * each <= SMALL:
            return _core.cycle(count, threads)
        require_memory(count, each)
        angle = _core.cycle(count, threads)
    elif points is not None:
        raise CamError("both angles and points are given. Give one of them.")
    else:
        given = np.atleast_1d(floats("angles", angles))
        if given.size * each <= SMALL:
            return _core.copy(given, threads)
        require_room(given.size, each, "angles")
        angle = _core.copy(given, threads)
    require_memory(angle.size, each - 8)  # Any thread that has just started has taken 72 MB of address space.
    return angle
