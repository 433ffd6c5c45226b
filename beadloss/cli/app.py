"""The `beadloss` command: its subcommands and its exit codes."""

import io
import sys
from functools import cache
from pkgutil import resolve_name

import click

import beadloss
from beadloss.cli.command import Command
from beadloss.collector import collect_garbage_rarely
from beadloss.errors import InputError, ToolError, install_advice

_PIPE = "--od 110 --sdr 11 --length 800 --spacing 6"
_BEAD = "--d0-ratio 0.85 --b-ratio 0.1 --rounding 0.1 --re 1e5"
_GAS = "--gas methane --inlet-pressure 4barg --normal-flow 900"
# Each command's module and function in this package, its line in the overview, and an example.
GROUPS = {
    "Design (no OpenFOAM needed)": [
        ("zeta:zeta", "ζ of one bead, with its interval", "--bore 40.8 --d0 34.4 --b 5.8 --re 1e5"),
        ("table:table", "ζ for standard pipe sizes", "--sdr 11 --dn 100,150"),
        ("zeta:formula", "A short formula for ζ, for a spreadsheet", ""),
        ("lines.liquid:pipeline", "Losses and sizing of a liquid's line", f"{_PIPE} --flow 12"),
        ("lines.gas:gas", "Pressures, capacity and sizing of a gas main", f"{_PIPE} {_GAS}"),
        ("epanet:epanet", "Add joint losses to an EPANET network", "in.inp out.inp --spacing 6"),
        ("calculator:calculator", "Write a page that calculates a line", "--out calculator.html"),
    ],
    "Your own measurements": [
        ("lab:lab", "ζ from a test rig's readings", "readings.csv --bore 72.5"),
        ("lines.line_test:line_test", "ζ from a built line's log", "main.yaml log.csv"),
        ("lines.fit_curve:fit_curve", "Fit a system curve to measured points", "points.csv"),
        ("lines.measurement_plan:test_plan", "Which test would help most", "--od 630 --sdr 17"),
        ("trace:trace", "Check a bead's traced outline", "scan.csv --bore 51.4"),
    ],
    "CFD": [
        ("cfd.solve:solve", "Solve one bead", _BEAD),
        ("cfd.run:run", "Solve a study, fit ζ and validate it", "study.yaml --out results/mine"),
        ("cfd.results:status", "Show how far a study has got", "results/mine"),
        ("cfd.results:report", "Rebuild a study's report", "results/mine"),
        ("cfd.results:export", "Write a case's mesh and fields", "results/mine a.vtu --case 3fa1"),
        ("cfd.evaluate:evaluate", "Read ζ from a case that you ran by hand", "mine/"),
        ("doctor:doctor", "Check the installation", ""),
    ],
}


def command_name(place: str) -> str:
    return place.partition(":")[2].replace("_", "-")


COMMANDS = {command_name(row[0]): row for rows in GROUPS.values() for row in rows}


@cache
def load_command(name: str) -> Command:
    """Import and build one command. A look-up does not wait for the others."""
    place, _, example = COMMANDS[name]
    function = resolve_name(f"beadloss.cli.{place}")
    if name not in ("pipeline", "gas", "line-test", "fit-curve"):
        return Command(name, function, example)
    from beadloss.cli.lines.old_spellings import LineCommand

    return LineCommand(name, function, example)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Command | None:
        return load_command(cmd_name) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, rows in GROUPS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{command_name(at):10}", line) for at, line, _ in rows])


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    no_args_is_help=True,
    epilog="`beadloss COMMAND --help` gives a command's options and an example.",
)
@click.option("--version", is_flag=True, help="Print the version.")
def app(version: bool) -> None:
    """Loss coefficients ζ of the beads inside butt-fused PE and PP pipe.

    Exit codes: 0 done, 1 a case or tool failed, 2 bad input, 3 the gate failed.
    """
    if version:
        print(f"beadloss {beadloss.__version__}")
        sys.exit(0)


def main() -> None:
    collect_garbage_rarely()
    # An ASCII locale, or a Windows code page behind a redirection, has no ζ.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="beadloss")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
    except ModuleNotFoundError as error:
        print(f"Error: {error}. {install_advice(str(error.name))}", file=sys.stderr)
        sys.exit(1)
