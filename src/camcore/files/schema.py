"""The design file's format. It is spelt out here, apart from the classes, because it must outlive changes to them."""

import reprlib
import tomllib
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from camcore import mechanisms, motion
from camcore._arguments import choice, unknown
from camcore.errors import CamError, DesignError
from camcore.tolerance.study import zones

FORMAT = 1


class _Table(BaseModel):
    """A TOML table whose keys are the keywords of `make`."""

    model_config = ConfigDict(extra="forbid", strict=True)
    make: ClassVar[Callable[..., Any]]

    @classmethod
    def checked(cls, table: Mapping[str, object]) -> Self:
        try:
            return cls.model_validate(table)
        except ValidationError as error:
            # A misspelt key is also a missing one, and the spelling is the better clue.
            problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
            key = problem["loc"][0]
            if problem["type"] == "extra_forbidden":
                raise DesignError(unknown("key", key, cls.model_fields)) from None
            if problem["type"] == "missing":
                raise DesignError(f"the key {key!r} is missing. Add it.") from None
            rule = problem["msg"].replace("Input should be", "must be").replace("a valid ", "a ")
            rule = rule.replace("a integer", "a whole number")
            rule = rule.replace("a dictionary", f"a table, [{key}]")
            if key == "motion":
                rule = "must be a list of tables, each headed [[motion]]"
            raise DesignError(f"{key} has the value {reprlib.repr(problem['input'])}, but {rule}.") from None


class _Disk(_Table):
    make = mechanisms.DiskCam
    base_radius: float
    rotation: str = "cw"


class _TranslatingRoller(_Table):
    make = mechanisms.TranslatingRoller
    roller_radius: float
    offset: float = 0


class _TranslatingFlat(_Table):
    make = mechanisms.TranslatingFlat
    face_angle: float = 0
    offset: float = 0


class _OscillatingRoller(_Table):
    make = mechanisms.OscillatingRoller
    pivot_distance: float
    arm_length: float
    roller_radius: float


class _OscillatingFlat(_Table):
    make = mechanisms.OscillatingFlat
    pivot_distance: float
    face_offset: float = 0


class _Rise(_Table):
    make: ClassVar[Callable[..., Any]] = motion.Rise
    lift: float
    over: float
    law: str = "cycloidal"


class _Fall(_Rise):
    make = motion.Fall


class _Dwell(_Table):
    make = motion.Dwell
    over: float


class _Piece(_Table):
    make = motion.Piece
    over: float
    polynomial: list[float] = []
    sinusoids: list[list[float]] = []


_MECHANISMS: dict[str, type[_Table]] = {"disk": _Disk}
_FOLLOWERS: dict[str, type[_Table]] = {
    "translating_roller": _TranslatingRoller,
    "translating_flat": _TranslatingFlat,
    "oscillating_roller": _OscillatingRoller,
    "oscillating_flat": _OscillatingFlat,
}
_SEGMENTS: dict[str, type[_Table]] = {"rise": _Rise, "fall": _Fall, "dwell": _Dwell, "piece": _Piece}


def _build(place: str, table: dict[str, Any], kinds: Mapping[str, type[_Table]], *parts: object) -> Any:  # noqa: ANN401
    """The object that a table with a `type` describes."""
    keys = dict(table)
    try:
        if "type" not in keys:
            raise DesignError(f"the key 'type' is missing. Set it to one of: {', '.join(kinds)}.")
        kind = kinds[choice("type", keys.pop("type"), kinds)]
        return kind.make(*parts, **kind.checked(keys).model_dump())
    except CamError as error:
        raise DesignError(f"in {place}, {error}") from None


class DesignFile(_Table):
    """The top level of a design file."""

    format: int
    units: Literal["mm", "inch"] = "mm"
    name: str = ""
    notes: str = ""
    mechanism: dict[str, Any]
    follower: dict[str, Any]
    motion: list[dict[str, Any]]
    tolerances: dict[str, Any] = {}

    def build(self) -> mechanisms.DiskCam:
        segments = [_build(f"[[motion]] {n}", table, _SEGMENTS) for n, table in enumerate(self.motion, start=1)]
        follower = _build("[follower]", self.follower, _FOLLOWERS)
        cam: mechanisms.DiskCam = _build("[mechanism]", self.mechanism, _MECHANISMS, motion.Motion(segments), follower)
        return cam

    def checked_tolerances(self, mechanism: mechanisms.Mechanism) -> dict[str, float | tuple[float, float]]:
        try:
            limits = zones(mechanism, self.tolerances)
        except CamError as error:
            raise DesignError(f"in [tolerances], {error}") from None
        return {
            name: (lower, upper) if isinstance(self.tolerances[name], list) else upper for name, lower, upper in limits
        }


def parse(text: str) -> DesignFile:
    """Checks the syntax, the format version and the top-level keys."""
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise DesignError(f"this is not valid TOML: {error}.") from None
    if "format" not in content:
        raise DesignError(f"the key 'format' is missing. Start a design file with the line: format = {FORMAT}")
    version = content["format"]
    if type(version) is int and version != FORMAT:
        advice = "Upgrade camcore" if version > FORMAT else f"Set format = {FORMAT}"
        raise DesignError(f"the file has format {version}, but this camcore reads format {FORMAT}. {advice}.")
    return DesignFile.checked(content)
