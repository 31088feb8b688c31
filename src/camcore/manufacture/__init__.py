"""Choosing a cam that can be cut accurately and will last."""

from camcore.manufacture.arcs import Arcs, fit_arcs
from camcore.manufacture.balancing import Balance, Counterweight, balance
from camcore.manufacture.cutting import Machinability, machinability
from camcore.manufacture.forces import Loads, loads
from camcore.manufacture.plate import Hole, Plate
from camcore.manufacture.sizing import size_cam

__all__ = [
    "Arcs",
    "Balance",
    "Counterweight",
    "Hole",
    "Loads",
    "Machinability",
    "Plate",
    "balance",
    "fit_arcs",
    "loads",
    "machinability",
    "size_cam",
]
