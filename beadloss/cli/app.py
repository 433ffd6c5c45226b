"""The `beadloss` command: its subcommands and its exit codes."""

import sys

import typer

from beadloss.cli.epanet import epanet
from beadloss.cli.lab import lab
from beadloss.cli.pipeline import pipeline
from beadloss.cli.table import table
from beadloss.errors import InputError, ToolError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def overview() -> None:
    """Loss coefficients ζ of the beads inside butt-fused PE and PP pipe.

    Exit codes: 0 done, 1 a case or tool failed, 2 bad input, 3 the gate failed.
    """


app.command()(table)
app.command()(lab)
app.command()(pipeline)
app.command()(epanet)


def main() -> None:
    try:
        app()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
