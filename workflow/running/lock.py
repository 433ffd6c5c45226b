"""One run at a time in a results folder. The kernel holds the lock, so a dead run leaves none.

A shared file system may have no locks, or keep each machine's to itself. So the holder also names
itself in the lock's file, and touches that file for as long as it lives.
"""

import errno
import fcntl
import json
import os
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import psutil

from beadloss.errors import InputError
from beadloss.workflow.folder import WORK_NAME

_BUSY = (errno.EAGAIN, errno.EACCES)
_UNWRITABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENAMETOOLONG)
_TOUCH_EVERY_S = 2.0
_SILENT_S = 60.0
"""A run on another machine counts as dead once it has not touched the file for this long."""
_CLOCKS_DIFFER_S = 600.0


@contextmanager
def lock_folder(folder: Path) -> Iterator[None]:
    path = _lock_path(folder)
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
        if _local_holder(file, folder, fcntl.LOCK_EX):
            # `beadloss status` holds the lock for an instant too.
            time.sleep(0.3)
            _refuse(folder, _local_holder(file, folder, fcntl.LOCK_EX))
        _refuse(folder, _watch_other_machine(folder))
        file.truncate(0)
        started = psutil.Process().create_time()
        owner = {"host": socket.gethostname(), "pid": os.getpid(), "started": started}
        owner["folder"] = str(folder.resolve())
        json.dump(owner, file)
        file.flush()
        os.fsync(file.fileno())
        try:
            with _kept_fresh(file):
                yield
        finally:
            # Another machine may have taken over while this process was suspended.
            if _read_owner(folder)[0] == owner:
                file.truncate(0)


def require_free(folder: Path) -> None:
    _refuse(folder, _holder_here(folder) or _watch_other_machine(folder))


def live_run(folder: Path) -> str | None:
    """Name the process that is running in the folder, if there is one. This never waits."""
    owner, touched = _read_owner(folder)
    is_elsewhere = _is_elsewhere(owner) and time.time() - touched < _SILENT_S
    return _holder_here(folder) or (_name(owner) if is_elsewhere else None)


def _refuse(folder: Path, holder: str | None) -> None:
    if holder:
        raise InputError(
            f"Another run is alive in {folder} ({holder}). Wait for it, stop it, or choose "
            "another --out."
        )


def _holder_here(folder: Path) -> str | None:
    try:
        with _lock_path(folder).open(encoding="utf-8") as file:
            return _local_holder(file, folder, fcntl.LOCK_SH)
    except (FileNotFoundError, PermissionError):
        return None


def _local_holder(file: IO[str], folder: Path, mode: int) -> str | None:
    """Try to take the lock. Return None if it was free, and otherwise name who holds it."""
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except OSError as error:
        owner, _ = _read_owner(folder)
        if error.errno in _BUSY:
            return _name(owner) if owner else "it is just starting"
        if owner and _is_alive_here(owner, folder):
            return _name(owner)
    return None


def _is_alive_here(owner: dict[str, Any], folder: Path) -> bool:
    """Check the owner's process, for a file system with no locks."""
    if (owner["host"], owner["folder"]) != (socket.gethostname(), str(folder.resolve())):
        return False
    try:
        return (
            owner["pid"] != os.getpid()
            and psutil.Process(owner["pid"]).create_time() == owner["started"]
        )
    except psutil.Error:
        return False


def _watch_other_machine(folder: Path) -> str | None:
    """Name the owner on another machine, if it touches the file while this process watches."""
    owner, touched = _read_owner(folder)
    if not _is_elsewhere(owner) or time.time() - touched > _CLOCKS_DIFFER_S:
        return None
    print(
        f"Waiting up to {_SILENT_S:g} s to see whether {_name(owner)} is still running.",
        file=sys.stderr,
        flush=True,
    )
    deadline = time.monotonic() + _SILENT_S
    while time.monotonic() < deadline:
        time.sleep(_TOUCH_EVERY_S / 4)
        owner, now_touched = _read_owner(folder)
        if now_touched != touched:
            return _name(owner) if owner else None
    return None


@contextmanager
def _kept_fresh(file: IO[str]) -> Iterator[None]:
    done = threading.Event()

    def touch() -> None:
        while not done.wait(_TOUCH_EVERY_S):
            with suppress(OSError):
                os.utime(file.fileno())

    thread = threading.Thread(target=touch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _read_owner(folder: Path) -> tuple[dict[str, Any], float]:
    """Return the owner, and when it last touched the file. Opening it anew bypasses NFS's cache."""
    with suppress(OSError, ValueError), _lock_path(folder).open(encoding="utf-8") as file:
        return json.load(file), os.fstat(file.fileno()).st_mtime
    return {}, 0.0


def _is_elsewhere(owner: dict[str, Any]) -> bool:
    return bool(owner) and owner["host"] != socket.gethostname()


def _name(owner: dict[str, Any]) -> str:
    return f"process {owner['pid']} on {owner['host']}"


def _lock_path(folder: Path) -> Path:
    return folder / WORK_NAME / "lock"
