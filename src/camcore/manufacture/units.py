"""The units of mass and force that go with each unit of length."""

from typing import NamedTuple

from camcore._arguments import choice
from camcore.errors import DesignError


class UnitSystem(NamedTuple):
    """Their names, their factors, and steel in them."""

    mass: str
    force: str
    torque: str
    stress: str
    force_per_inertia: float  # The force that gives a unit of mass a unit of length per second squared.
    mass_per_volume: float  # The mass of a unit of length cubed, at a density of 1.
    steel_density: float
    steel_modulus: float


_SYSTEMS = {
    "mm": UnitSystem("kg", "N", "N·mm", "MPa", 1e-3, 1e-9, 7850, 210_000),
    "inch": UnitSystem("lb", "lbf", "lbf·in", "psi", 0.0254 / 9.80665, 1, 0.2836, 30.46e6),
}


def unit_system(units: str) -> UnitSystem:
    return _SYSTEMS[choice("units", units, _SYSTEMS, DesignError)]
