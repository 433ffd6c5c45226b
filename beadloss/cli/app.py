"""The `beadloss` command: its subcommands and its exit codes."""

import io
import sys
from collections.abc import Callable
from functools import cache, wraps
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from beadloss import __version__
from beadloss.cli.calculator import calculator
from beadloss.cli.cfd.results import export, report, status
from beadloss.cli.cfd.run import run
from beadloss.cli.cfd.solve import solve
from beadloss.cli.doctor import doctor
from beadloss.cli.epanet import epanet
from beadloss.cli.lab import lab
from beadloss.cli.measurement_plan import test_plan
from beadloss.cli.pipeline.command import pipeline
from beadloss.cli.table import table
from beadloss.cli.trace import trace
from beadloss.cli.values import reading_values, unknown_flag
from beadloss.cli.zeta import formula, zeta
from beadloss.collector import collect_garbage_rarely
from beadloss.errors import InputError, ToolError, install_advice
from beadloss.notes import collect
from beadloss.output.terminal import print_assumptions

# Each command, with its line in the overview and an example.
GROUPS: dict[str, list[tuple[Callable[..., None], str, str]]] = {
    "Design (no OpenFOAM needed)": [
        (zeta, "ζ of one bead, with its interval", "--bore 40.8 --d0 34.4 --b 5.8 --re 1e5"),
        (table, "ζ for standard pipe sizes", "--sdr 11 --dn 100,150"),
        (formula, "A short formula for ζ, for a spreadsheet", ""),
        (
            pipeline,
            "Losses and sizing of a liquid line or a gas main",
            "--od 110 --sdr 11 --length 800 --spacing 6 --flow 12",
        ),
        (epanet, "Add joint losses to an EPANET network", "network.inp joints.inp --spacing 6"),
        (calculator, "Write a page that calculates a line in a browser", "--out calculator.html"),
    ],
    "Your own measurements": [
        (lab, "ζ from a test rig's readings", "readings.csv --bore 72.5"),
        (test_plan, "Which test would narrow the interval, and what it needs", "--od 630 --sdr 17"),
        (trace, "Check a bead's traced outline", "scan.csv --bore 51.4"),
    ],
    "CFD": [
        (solve, "Solve one bead", "--d0-ratio 0.85 --b-ratio 0.1 --rounding 0.1 --re 1e5"),
        (run, "Solve a study, fit ζ and validate it", "study.yaml --out results/mine"),
        (status, "Show how far a study has got", "results/mine"),
        (report, "Rebuild a study's report", "results/mine"),
        (export, "Write a case's mesh and fields", "results/mine bead.vtu --case 3fa1"),
        (doctor, "Check the installation", ""),
    ],
}


def _name(command: Callable[..., None]) -> str:
    return command.__name__.replace("_", "-")


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, commands in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{_name(each):9}", line) for each, line, _ in commands])


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except Exception as error:
            # The class of this error is click's or typer's own, by typer's version.
            if type(error).__name__ != "NoSuchOption":
                raise
            flags = [name for each in self.params for name in each.opts if name.startswith("--")]
            raise unknown_flag(vars(error)["option_name"], flags, str(self.name)) from None


app = typer.Typer(
    cls=_Grouped,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _reporting_notes(command: Callable[..., None]) -> Callable[..., None]:
    """Make a command print each warning as it arises, and its assumptions under its answer."""

    @wraps(command)
    def reporting(**options: Any) -> None:
        with collect(echo=True):
            code = 0
            try:
                command(**options)
            except typer.Exit as stop:
                code = stop.exit_code
            if not options.get("as_json"):
                print_assumptions()
        raise typer.Exit(code)

    return reporting


def _print_version(asked: bool) -> None:
    if asked:
        print(f"beadloss {__version__}")
        raise typer.Exit


_Version = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version."),
]


@app.callback(epilog="`beadloss COMMAND --help` gives a command's options and an example.")
def overview(version: _Version = False) -> None:
    """Loss coefficients ζ of the beads inside butt-fused PE and PP pipe.

    Exit codes: 0 done, 1 a case or tool failed, 2 bad input, 3 the gate failed.
    """


for command, _, example in (each for commands in GROUPS.values() for each in commands):
    app.command(
        cls=_Command,
        # \b keeps the paragraph from being wrapped.
        epilog=f"\b\nExample:\n  beadloss {_name(command)} {example}".rstrip(),
        context_settings={"allow_extra_args": command is run},
    )(_reporting_notes(reading_values(command)))


@cache
def _parser() -> Callable[[], None]:
    """Build every command's options once, however often a process calls `main`."""
    return typer.main.get_command(app)


def main() -> None:
    collect_garbage_rarely()
    # An ASCII locale, or a Windows code page behind a redirection, has no ζ.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        _parser()()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
    except ModuleNotFoundError as error:
        print(f"Error: {error}. {install_advice(str(error.name))}", file=sys.stderr)
        sys.exit(1)
