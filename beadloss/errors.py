"""The two ways in which beadloss refuses or fails, and how a message names a field."""

import platform
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_SPELLING: ContextVar[Callable[[str], str]] = ContextVar("spelling", default=str)


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out. Exit code 2.

    `field` is the key or argument at fault, where there is one.
    """

    def __init__(self, *message: object, field: str | None = None) -> None:
        super().__init__(*message)
        self.field = field

    def at(self, place: str) -> "InputError":
        """The same error, with the place where it was found in front."""
        return InputError(f"{place}: {self}" if place else str(self), field=self.field)


class ToolError(RuntimeError):
    """A tool is missing or failed. The message says which, and how to fix it. Exit code 1."""


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError that the block raises."""
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


def named(field: str) -> str:
    """A field as the user wrote it: its key in a file or in Python, its flag in a command."""
    return _SPELLING.get()(field)


@contextmanager
def fields_spelt(spelling: Callable[[str], str]) -> Iterator[None]:
    """Within this, messages name fields by `spelling`. No finished message is ever rewritten."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


WSL_ADVICE = (
    "On Windows, CFD runs only under WSL: run `wsl --install`, and install beadloss there. "
    "Look-ups need no WSL."
)


def install_advice(module: str) -> str:
    """Say how to get a Python module that cannot be imported."""
    if sys.platform == "win32" and module == "fcntl":
        return WSL_ADVICE
    if module == "gmsh" and (sys.platform, platform.machine()) == ("linux", "aarch64"):
        return (
            "PyPI has no gmsh for Linux on Arm. Install beadloss into a conda environment that has "
            "conda-forge's python-gmsh."
        )
    if module.startswith("snakemake") and sys.version_info >= (3, 14):
        return (
            "On this Python, Snakemake needs a C compiler. With one, run `pip install '.[cfd]'`. "
            "Or use Python 3.13."
        )
    return (
        "In a clone, put `./run` in place of `beadloss` once: it installs what the command needs. "
        "`pip install .` installs everything."
    )
