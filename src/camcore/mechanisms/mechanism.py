"""The interface that the tolerance studies are written against."""

from abc import ABC, abstractmethod

from camcore import _core
from camcore._results import Model


class Mechanism(Model, ABC):
    """A machine with named parameters, which can deviate, and named outputs, which then err."""

    @property
    @abstractmethod
    def _core(self) -> _core.Mechanism: ...

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names that tolerances and deviations can have."""
        return tuple(name for name, _ in self._core.parameters())

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names that a study's `output` can have."""
        return tuple(name for name, _ in self._core.outputs())

    @property
    def angular(self) -> frozenset[str]:
        """The parameters and outputs that are in degrees. The rest are lengths."""
        return frozenset(name for name, angular in self._core.parameters() + self._core.outputs() if angular)

    def _warn_of_defects(self) -> None:
        """Warns the user, two frames up, if the nominal mechanism cannot make its motion."""
