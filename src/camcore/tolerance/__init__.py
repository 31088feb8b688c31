"""Tolerance studies of any mechanism. An error is the as-built minus the nominal output, at the same cam angle."""

from camcore.tolerance.as_built import Simulation, simulate
from camcore.tolerance.budget import Budget, analyze
from camcore.tolerance.sampling import MonteCarlo, monte_carlo

__all__ = ["Budget", "MonteCarlo", "Simulation", "analyze", "monte_carlo", "simulate"]
