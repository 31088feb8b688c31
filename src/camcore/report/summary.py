"""A short account of a result, which reads as text or as JSON."""

import json
import math
from dataclasses import dataclass, field, replace

import numpy as np

from camcore import __version__
from camcore._arguments import Floats

JSON_FORMAT = 1
DEGREES = "deg"


@dataclass(frozen=True)
class Figure:
    """A number, with the cam angle at which it occurs. `key` names it in JSON, and `label` in text."""

    key: str
    label: str
    value: float
    unit: str
    angle: float | None = None
    small: bool = False  # An error: millimetres read better as micrometres.
    sign: str = ""

    def text(self) -> str:
        return self.sign + self._number()

    def _number(self) -> str:
        if self.small and self.unit == "mm":
            return f"{self.value * 1000:z.3f} µm"
        if "/" in self.unit:
            return f"{self.value:z.5g} {self.unit}"
        digits = 6 if self.small else 5 if self.unit == "inch" else 3
        return f"{self.value:z.{digits}f}" + ("°" if self.unit == DEGREES else f" {self.unit}")


def peak(key: str, label: str, values: Floats, angles: Floats, unit: str, lowest: bool = False) -> Figure:
    """The highest or lowest of some errors."""
    index = np.argmin(values) if lowest else np.argmax(values)
    return Figure(key, label, float(values[index]), unit, float(angles[index]), small=True)


@dataclass(frozen=True)
class Summary:
    """`facts` go into the JSON only, and `remarks` into both forms. `passed` is None if nothing was judged."""

    title: str
    figures: list[Figure]
    facts: dict[str, object] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    passed: bool | None = None

    @classmethod
    def joined(cls, parts: dict[str, "Summary"]) -> "Summary":
        """The summaries of several cams or outputs, as one. Its JSON has each under its name."""
        if len(parts) == 1:
            return next(iter(parts.values()))
        verdicts = [part.passed for part in parts.values() if part.passed is not None]
        text = "\n\n".join(replace(part, passed=None).text() for part in parts.values())
        return cls(
            text, [], {name: part._content() for name, part in parts.items()}, [], all(verdicts) if verdicts else None
        )

    def text(self) -> str:
        labels = max((len(figure.label) for figure in self.figures), default=0)
        values = max((len(figure.text()) for figure in self.figures), default=0)
        lines = [self.title, ""] if self.figures else [self.title]
        for figure in self.figures:
            place = "" if figure.angle is None else f"  at {figure.angle:6.2f}°"
            lines.append(f"  {figure.label:<{labels}}  {figure.text():>{values}}{place}")
        verdict = {None: [], True: ["PASS"], False: ["FAIL"]}[self.passed]
        if self.remarks or verdict:
            lines += ["", *self.remarks, *verdict]
        return "\n".join(lines)

    def json(self) -> str:
        return json.dumps({"format": JSON_FORMAT, "camcore": __version__} | self._content(), indent=2, allow_nan=False)

    def _content(self) -> dict[str, object]:
        figures = {
            figure.key: {
                "value": figure.value if math.isfinite(figure.value) else None,
                "unit": figure.unit,
                "angle": figure.angle,
            }
            for figure in self.figures
        }
        return {"passed": self.passed} | self.facts | figures | {"remarks": self.remarks}
