"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

DesignPath = Annotated[Path, Argument(metavar="DESIGN", help="A design file. `camcore example NAME` prints one.")]
Points = Annotated[int, Option(min=1, help="Equal steps over one turn of the cam.")]
Threads = Annotated[int | None, Option(min=1, help="The most threads to use.", show_default="every core")]
AsJson = Annotated[bool, Option("--json", help="Print the summary as JSON.")]
TablePath = Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="Write the full table as CSV.")]
CamName = Annotated[str | None, Option("--cam", metavar="NAME", help="One cam of a mechanism with several.")]
OutputName = Annotated[str | None, Option(metavar="OUTPUT", help="One output of a mechanism with several.")]
