"""The one channel for what an answer says beside its numbers: warnings and assumptions.

Code at any depth calls `warn` or `assume`. A function marked `@with_notes` returns what was said
on its result, and the command line prints it and adds it to the JSON.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeVar

Kind = Literal["warnings", "assumptions"]
KINDS: tuple[Kind, ...] = ("warnings", "assumptions")
PREFIXES = {"warnings": "Warning", "assumptions": "Assumed"}

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True, kw_only=True)
class Noted:
    """The base of every result.

    Attributes
    ----------
    warnings : tuple of str
        What the user should look at, such as rows that were left out.
    assumptions : tuple of str
        What was chosen because the user did not say, such as a pipe's SDR.
    """

    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()


@dataclass
class Notes:
    """What has been said inside one `collect` block so far, each message once."""

    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    place: str = ""
    echo: bool = False
    outer: "Notes | None" = None
    assumptions_printed: int = 0


_INNERMOST: ContextVar[Notes | None] = ContextVar("notes", default=None)


def warn(message: str) -> None:
    """Say that the user should look at something."""
    _say("warnings", message)


def assume(message: str) -> None:
    """Say what was chosen for the user. A default that hardly moves the answer needs no line."""
    _say("assumptions", message)


def repeat(source: object) -> None:
    """Say again the notes that an earlier result or a described line carries, if it has any."""
    for kind in KINDS:
        for message in getattr(source, kind, ()):
            _say(kind, message)


@contextmanager
def collect(*, place: str = "", pass_on: bool = True, echo: bool = False) -> Iterator[Notes]:
    """Gather what is said inside the block.

    Enclosing blocks hear it too, after `place`. With `pass_on=False` they do not, which suits a
    trial whose outcome may be thrown away. `echo` prints each warning on stderr at once.

    >>> with collect() as whole, collect(place="pipe 2") as part:
    ...     warn("It is laminar.")
    >>> part.warnings, whole.warnings
    (['It is laminar.'], ['pipe 2: It is laminar.'])
    """
    notes = Notes(place=place, echo=echo, outer=_INNERMOST.get() if pass_on else None)
    token = _INNERMOST.set(notes)
    try:
        yield notes
    finally:
        _INNERMOST.reset(token)


def said_so_far() -> Notes:
    """The notes of the innermost `collect` block."""
    return _INNERMOST.get() or Notes()


def with_notes(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Make a function return its notes, and those of its arguments, on its result.

    The result is a `Noted` dataclass or a list of them. In a list, each row keeps its own notes and
    gains those that belong to no row.
    """

    @wraps(function)
    def noted(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Any:
        with collect() as notes:
            for argument in (*arguments, *keywords.values()):
                repeat(argument)
            result = function(*arguments, **keywords)
        return attach(result, notes)

    return noted


def row_with_notes(make_row: Callable[[], _Result]) -> _Result:
    """One row of a list, with the notes that only this row carries. No one else hears them."""
    with collect(pass_on=False) as notes:
        return attach(make_row(), notes)


def attach(result: Any, notes: Notes) -> Any:
    """A copy of a result, or of a list of rows, that carries `notes` too."""
    rows = list(result) if isinstance(result, list) else [result]
    for kind in KINDS:
        said = getattr(notes, kind)
        of_rows = {message for row in rows for message in getattr(row, kind)}
        for index, row in enumerate(rows):
            own = getattr(row, kind)
            merged = [message for message in said if message in own or message not in of_rows]
            merged += [message for message in own if message not in merged]
            if merged != list(own):
                # Unlike `replace`, a copy keeps what a result holds besides its fields.
                rows[index] = copy(row)
                # A few results were released with lists, and keep them.
                object.__setattr__(rows[index], kind, type(own)(merged))
    return type(result)(rows) if isinstance(result, list) else rows[0]


def _say(kind: Kind, message: str) -> None:
    notes = _INNERMOST.get()
    if notes is None:
        _print(kind, message)
    while notes is not None:
        if message not in getattr(notes, kind):
            getattr(notes, kind).append(message)
            if notes.echo and kind == "warnings":
                _print(kind, message)
        message = f"{notes.place}: {message}" if notes.place else message
        notes = notes.outer


def _print(kind: Kind, message: str) -> None:
    print(f"{PREFIXES[kind]}: {message}", file=sys.stderr)
