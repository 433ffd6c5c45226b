"""What every command shares: the terminal, `--json` and warnings."""

from typing import Annotated

import typer

from beadloss.output.terminal import print_json, print_table, warn

__all__ = ["JsonFlag", "print_json", "print_table", "warn"]

JsonFlag = Annotated[bool, typer.Option("--json", help="Print only JSON on stdout.")]
