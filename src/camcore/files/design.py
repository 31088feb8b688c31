"""Loads designs from files and from the bundled examples."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from camcore._arguments import choice
from camcore.errors import CamError, DesignError
from camcore.files.text import read_text
from camcore.mechanisms import DiskCam

_EXAMPLES = Path(__file__).parents[1] / "examples"
_LARGEST_FILE = 10**7


@dataclass(frozen=True)
class Design:
    """What a design file holds. `units` is "mm" or "inch", and applies to every length."""

    mechanism: DiskCam
    tolerances: Mapping[str, float | tuple[float, float]]
    units: str = "mm"
    name: str = ""
    notes: str = ""


def load(path: str | os.PathLike[str]) -> Design:
    """Reads a TOML design file. Raises `DesignError`, naming the file and the key, if anything is wrong with it."""
    from camcore.files.schema import parse  # pydantic takes longer to import than all the rest.

    text = read_text(path, _LARGEST_FILE, DesignError)
    try:
        content = parse(text)
        cam = content.build()
        return Design(cam, content.checked_tolerances(cam), content.units, content.name, content.notes)
    except CamError as error:
        raise DesignError(f"{path}: {error}") from None


def example(name: str) -> Design:
    """A bundled design. The command ``camcore example`` lists them."""
    return load(example_path(name))


def example_names() -> list[str]:
    return sorted(path.stem for path in _EXAMPLES.glob("*.toml"))


def example_path(name: str) -> Path:
    return _EXAMPLES / f"{choice('example', name, example_names(), DesignError)}.toml"
