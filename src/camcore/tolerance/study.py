"""The arguments that the studies share."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias, TypeVar

from camcore._arguments import choice, zone
from camcore.errors import DesignError
from camcore.mechanisms import Mechanism

Tolerances: TypeAlias = Mapping[str, float | Sequence[float]]

_T = TypeVar("_T")


def by_parameter(mechanism: Mechanism, kind: str, values: Mapping[str, _T]) -> Mapping[str, _T]:
    """Checks that every key is a parameter of the mechanism."""
    if not isinstance(mechanism, Mechanism):
        raise DesignError(f"mechanism must be a mechanism such as DiskCam, not {type(mechanism).__name__}.")
    if not isinstance(values, Mapping):
        raise DesignError(f"{kind} must map parameter names to values, such as {{'profile': 0.019}}.")
    if "base_radius" in values and "profile" in mechanism.parameters:
        raise DesignError("unknown parameter 'base_radius'. An error in the cam's radius is called 'profile'.")
    for name in values:
        choice("parameter", name, mechanism.parameters, DesignError)
    return values


def zones(mechanism: Mechanism, tolerances: Tolerances) -> list[tuple[str, float, float]]:
    """Each toleranced parameter with its lower and upper limit."""
    named = by_parameter(mechanism, "tolerances", tolerances)
    return [(name, *zone(f"the tolerance of {name}", tolerance)) for name, tolerance in named.items()]


def output_name(mechanism: Mechanism, output: str | None) -> str:
    """The output to study, which need not be named if there is only one."""
    if output is None and len(mechanism.outputs) == 1:
        return mechanism.outputs[0]
    return choice("output", output, mechanism.outputs, DesignError)
