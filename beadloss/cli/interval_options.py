"""The options of every command that gives a 90 % interval."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.design_options import option

Measured = Annotated[Path | None, option("FILE", "Your tested welds, as `lab --save` writes them.")]
Budget = Annotated[bool, typer.Option("--budget", help="Show the parts of the interval.")]
