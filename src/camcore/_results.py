"""What results and immutable models have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Arrays of one shape, and facts about them."""

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """The arrays as flat columns, which `pandas.DataFrame` accepts."""
        columns: dict[str, NDArray[Any]] = {}
        for field in fields(self):
            value = getattr(self, field.name)
            group = value if isinstance(value, Mapping) else {field.name: value}
            columns.update((name, array.reshape(-1)) for name, array in group.items() if isinstance(array, np.ndarray))
        return columns

    def __repr__(self) -> str:
        columns = self.to_dict()
        rows = len(next(iter(columns.values())))
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        facts = "".join(
            f"; {name}={value!r}" for name, value in values if not isinstance(value, np.ndarray | Mapping | None)
        )
        return f"<{type(self).__name__} of {rows:,} × ({', '.join(columns)}){facts}>"


@dataclass(frozen=True)
class Model:
    """An immutable object with a twin in the core. It pickles as its arguments."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    def _settle(self, **values: object) -> None:
        """Sets checked attributes during construction."""
        self.__dict__.update(values)
