"""JSON, tables and warnings for the terminal."""

import json
import math
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from beadloss.notes import KINDS, PREFIXES, said_so_far
from beadloss.version import version_entry


def print_json(value: Any) -> None:
    """Print strict JSON, with the command's notes and version. A number not finite becomes null.

    A list is of rows, which carry the notes themselves.
    """
    if isinstance(value, dict):
        notes = said_so_far()
        own = {key: item for key, item in value.items() if key not in KINDS}
        value = own | {kind: getattr(notes, kind) for kind in KINDS} | version_entry()
    else:
        value = [row | version_entry() for row in value]
    print(json.dumps(_finite(value), indent=2, allow_nan=False))


def print_assumptions(*, before_work: bool = False) -> None:
    """Print what has been assumed: under the answer, or on stderr ahead of a long calculation."""
    notes = said_so_far()
    for message in notes.assumptions[notes.assumptions_printed :]:
        print(f"{PREFIXES['assumptions']}: {message}", file=sys.stderr if before_work else None)
    notes.assumptions_printed = len(notes.assumptions)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: Sequence[int] = (0,)
) -> None:
    """Print cells as they are, never as markup, and never cut short. Numbers align right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, name in enumerate(header):
        table.add_column(Text(name), justify="left" if index in text_columns else "right")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console(width=1000)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _finite(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return value
