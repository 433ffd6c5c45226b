"""The `beadloss` command: its subcommands and its exit codes."""

import io
import sys
import warnings

import typer

from beadloss.cli.cfd.export import export
from beadloss.cli.cfd.report import report
from beadloss.cli.cfd.run import run
from beadloss.cli.cfd.solve import solve
from beadloss.cli.cfd.status import status
from beadloss.cli.doctor import doctor
from beadloss.cli.epanet import epanet
from beadloss.cli.lab.command import lab
from beadloss.cli.output import warn
from beadloss.cli.pipeline.command import pipeline
from beadloss.cli.table import table
from beadloss.cli.trace import trace
from beadloss.cli.zeta import formula, zeta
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


app.command()(zeta)
app.command()(formula)
app.command()(table)
app.command()(lab)
app.command()(pipeline)
app.command()(epanet)
app.command(context_settings={"allow_extra_args": True})(run)
app.command()(solve)
app.command()(trace)
app.command()(status)
app.command()(report)
app.command()(export)
app.command()(doctor)


def main() -> None:
    # An ASCII locale, or a Windows code page behind a redirection, has no ζ.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: warn(str(message))
            app()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
