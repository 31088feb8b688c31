"""A short account of a result, which reads as text or as JSON."""

import json
import math
from dataclasses import dataclass, field, replace

import numpy as np

from camcore import __version__
from camcore._arguments import Floats
from camcore.files.text import printable

JSON_FORMAT = 1
DEGREES = "deg"
PERCENT = "fraction"  # Shown as a percentage.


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
        if self.unit == PERCENT:
            return f"{self.value:.1%}"
        if self.unit not in ("mm", "inch", DEGREES):
            plain = 1e5 <= abs(self.value) < 1e9
            return f"{self.value:{',.0f' if plain else 'z.5g'}} {self.unit}".strip()
        digits = 6 if self.small else 5 if self.unit == "inch" else 3
        return f"{self.value:z.{digits}f}" + ("°" if self.unit == DEGREES else f" {self.unit}")


def peak(key: str, label: str, values: Floats, angles: Floats, unit: str, lowest: bool = False) -> Figure:
    """The highest or lowest of some errors."""
    index = np.argmin(values) if lowest else np.argmax(values)
    return Figure(key, label, float(values[index]), unit, float(angles[index]), small=True)


@dataclass(frozen=True)
class Summary:
    """`facts` go into the JSON only, and `remarks` into both forms. `passed` is None if nothing was judged.

    `table` is rows of text, the headings first. `sections` follow in the text, and are under their names in the JSON.
    """

    title: str
    figures: list[Figure]
    facts: dict[str, object] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    passed: bool | None = None
    table: list[list[str]] = field(default_factory=list)
    sections: dict[str, "Summary"] = field(default_factory=dict)

    @classmethod
    def joined(cls, parts: dict[str, "Summary"]) -> "Summary":
        """The summaries of several cams or outputs, as one. Its JSON has each under its name."""
        if len(parts) == 1:
            return next(iter(parts.values()))
        verdicts = [part.passed for part in parts.values() if part.passed is not None]
        text = "\n\n".join(replace(part, passed=None).text() for part in parts.values())
        return cls(
            text, [], {name: part.content() for name, part in parts.items()}, [], all(verdicts) if verdicts else None
        )

    def followed_by(self, sections: dict[str, "Summary"]) -> "Summary":
        failed = any(section.passed is False for section in sections.values())
        return replace(self, sections=sections, passed=False if failed else self.passed)

    def text(self) -> str:
        labels = max((len(figure.label) for figure in self.figures), default=0)
        values = max((len(figure.text()) for figure in self.figures), default=0)
        lines = [self.title, ""] if self.figures or self.table else [self.title]
        widths = [max(map(len, column)) for column in zip(*self.table, strict=True)]
        for name, *cells in self.table:
            numbers = (f"  {cell:>{width}}" for cell, width in zip(cells, widths[1:], strict=True))
            lines.append(f"  {printable(name):<{widths[0]}}{''.join(numbers)}")
        for figure in self.figures:
            place = "" if figure.angle is None else f"  at {figure.angle:6.2f}°"
            lines.append(f"  {figure.label:<{labels}}  {figure.text():>{values}}{place}")
        verdict = {None: [], True: ["PASS"], False: ["FAIL"]}[self.passed]
        if self.remarks:
            lines += ["", *map(printable, self.remarks)]
        for section in self.sections.values():
            lines += ["", replace(section, passed=None).text()]
        if verdict:
            lines += verdict if self.remarks and not self.sections else ["", *verdict]
        return "\n".join(lines)

    def json(self) -> str:
        return json.dumps(
            _finite({"format": JSON_FORMAT, "camcore": __version__} | self.content()), indent=2, allow_nan=False
        )

    def content(self) -> dict[str, object]:
        figures = {one.key: {"value": one.value, "unit": one.unit, "angle": one.angle} for one in self.figures}
        sections = {name: section.content() for name, section in self.sections.items()}
        return {"passed": self.passed} | self.facts | figures | sections | {"remarks": self.remarks}


def _finite(content: object) -> object:
    """JSON has no infinity, so an open limit or an unbounded figure is null."""
    if isinstance(content, dict):
        return {key: _finite(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [_finite(value) for value in content]
    return None if isinstance(content, float) and math.isinf(content) else content
