"""Write an output file in one step, and never over someone else's work.

A format with room for a remark carries a seal: a digest of the file's own bytes. A file whose
seal still matches was written by beadloss and not edited since, so replacing it loses nothing.
"""

import hashlib
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path

from beadloss.errors import InputError
from beadloss.version import version

PARTIAL_FILES = f".beadloss-{'[0-9a-f]' * 12}.tmp"
BLANK_SEAL = "beadloss:" + "0" * 32
_SEAL = re.compile(rb"beadloss:[0-9a-f]{32}")
# A PNG's chunks have checksums, which a seal would break. Image editors replace this field.
_PNG_MARK = b"tEXtSoftware\x00beadloss"
_HELD: ContextVar[ExitStack | None] = ContextVar("held outputs", default=None)


def blank_mark() -> str:
    """The remark for a file: a blank seal, and the version that writes it."""
    return f"{BLANK_SEAL} {version()}"


def sealed(data: bytes) -> bytes:
    """`data` with its blank seal filled in."""
    digest = hashlib.sha256(_SEAL.sub(b"", data)).hexdigest()[:32]
    return data.replace(BLANK_SEAL.encode(), f"beadloss:{digest}".encode())


def write_whole(path: Path, data: bytes) -> None:
    """The file is there whole or not at all, even after a crash or a full disk."""
    with _staged(path, data):
        pass


@contextmanager
def _staged(path: Path, data: bytes) -> Iterator[None]:
    """Write `data` beside `path`, and put it in its place if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".beadloss-{secrets.token_hex(6)}.tmp")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            partial.chmod(path.stat().st_mode)
        yield
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def all_or_none() -> Iterator[ExitStack]:
    """Hold back the outputs of a block until it ends, so that a refusal leaves none of them."""
    if held := _HELD.get():
        yield held
        return
    with ExitStack() as held:
        held.callback(_HELD.reset, _HELD.set(held))
        yield held


def write_output(path: str | Path, data: bytes, *, force: bool = False) -> None:
    """Write `data`, replacing a file only if it is beadloss's own, unchanged, or `force` is set."""
    check_output(path, data, force=force)
    try:
        with all_or_none() as held:
            held.enter_context(_staged(Path(path).resolve(), data))
    except OSError as error:
        raise OSError(f"Cannot write {path}: {error.strerror}.") from error


def check_output(path: str | Path, data: bytes = b"", *, force: bool = False) -> None:
    """Refuse a file that `write_output` would refuse. Slow work can ask before it starts."""
    target = Path(path).resolve()
    if target.exists():
        if not target.is_file():
            raise InputError(f"{path} is not a file. Give the name of a file to write.")
        if not force and not _replaceable(target.read_bytes(), data):
            raise InputError(
                f"{path} exists and may hold your own work. "
                "Choose another name, or pass --force to replace it."
            )


def _replaceable(old: bytes, new: bytes) -> bool:
    if old in (new, b""):
        return True
    if old.startswith(b"\x89PNG"):
        return _PNG_MARK in old[:256]
    blanked, seals = _SEAL.subn(BLANK_SEAL.encode(), old)
    return seals > 0 and sealed(blanked) == old
