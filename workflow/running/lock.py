"""One run at a time in a results folder. The kernel holds the lock, so a dead run leaves none."""

import errno
import fcntl
import json
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import psutil

from beadloss.errors import InputError
from beadloss.workflow.folder import WORK_NAME

_BUSY = (errno.EAGAIN, errno.EACCES)
_UNWRITABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENAMETOOLONG)


@contextmanager
def lock_folder(folder: Path) -> Iterator[None]:
    path = folder / WORK_NAME / "lock"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+", encoding="utf-8")
    except OSError as error:
        if error.errno not in _UNWRITABLE:
            raise
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Choose another --out."
        ) from None
    with file:
        if _holder(file, folder, fcntl.LOCK_EX):
            # `beadloss status` holds the lock for an instant too.
            time.sleep(0.3)
            _refuse(folder, _holder(file, folder, fcntl.LOCK_EX))
        file.truncate(0)
        started = psutil.Process().create_time()
        owner = {"host": socket.gethostname(), "pid": os.getpid(), "started": started}
        json.dump(owner | {"folder": str(folder.resolve())}, file)
        file.flush()
        try:
            yield
        finally:
            file.truncate(0)


def require_free(folder: Path) -> None:
    _refuse(folder, live_run(folder))


def live_run(folder: Path) -> str | None:
    """Name the process that is running in the folder, if there is one."""
    try:
        with (folder / WORK_NAME / "lock").open(encoding="utf-8") as file:
            return _holder(file, folder, fcntl.LOCK_SH)
    except (FileNotFoundError, PermissionError):
        return None


def _refuse(folder: Path, holder: str | None) -> None:
    if holder:
        raise InputError(
            f"Another run is alive in {folder} ({holder}). Wait for it, stop it, or choose "
            "another --out."
        )


def _holder(file: IO[str], folder: Path, mode: int) -> str | None:
    """Try to take the lock. Return None if it was free, and otherwise name who holds it."""
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except OSError as error:
        file.seek(0)
        try:
            owner = json.load(file)
        except ValueError:
            return "it is just starting" if error.errno in _BUSY else None
        if error.errno in _BUSY or _seems_alive(owner, folder):
            return f"process {owner['pid']} on {owner['host']}"
    return None


def _seems_alive(owner: dict[str, Any], folder: Path) -> bool:
    """Check the owner's process, for a file system with no locks. Only this host's can be seen."""
    if (owner["host"], owner["folder"]) != (socket.gethostname(), str(folder.resolve())):
        return False
    try:
        return (
            owner["pid"] != os.getpid()
            and psutil.Process(owner["pid"]).create_time() == owner["started"]
        )
    except psutil.Error:
        return False
