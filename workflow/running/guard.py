"""Run a command, and end it with all its jobs as soon as the parent process is gone.

The parent holds this process's stdin open. However the parent dies, even by `kill -9`, the pipe
closes. Usage: `python guard.py SCRATCH GRACE COMMAND...`. The command is interrupted, and killed
GRACE seconds later. The folder SCRATCH is removed at the end.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress


def main(scratch: str, grace_s: str, *command: str) -> int:
    # A shell's background jobs inherit an ignored SIGINT; a handler gives children the default.
    signal.signal(signal.SIGINT, lambda *_: None)
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0)

    def send(number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, number)

    def stop_when_orphaned() -> None:
        os.read(sys.stdin.fileno(), 1)
        send(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            child.wait(float(grace_s))
        send(signal.SIGKILL)

    signal.signal(signal.SIGTERM, lambda *_: send(signal.SIGKILL))
    threading.Thread(target=stop_when_orphaned, daemon=True).start()
    code = child.wait()
    send(signal.SIGKILL)
    shutil.rmtree(scratch, ignore_errors=True)
    return code


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
