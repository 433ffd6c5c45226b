"""Run the commands marked in README.md and docs/*.md, and write what they print into the pages.

    python docs/refresh.py [--check] [PAGE ...]

A marker is a line `<!-- output: COMMAND -->` before a fenced block. The block is filled with the
command's stdout and stderr; a `console` block starts with `$ COMMAND`. Each page's commands run
in order, in bash, in a scratch folder that holds a copy of `examples/` and a link to `scripts/`.

docs/calculator.html is a page too, and is written anew by `beadloss calculator`.
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from refresh_calculator import PAGE as CALCULATOR
from refresh_calculator import refreshed_calculator

ROOT = Path(__file__).resolve().parents[1]
# Unmarked blocks match too, so that a marker quoted inside one is passed over.
_BLOCK = re.compile(
    r"^(?P<head>(?:<!-- output: (?P<command>[^\n]+?) -->\n+)?(?P<fence>`{3,})(?P<kind>[^`\n]*)\n)"
    r".*?^(?P=fence)$|^(?P<stray><!-- output:[^\n]*)",
    re.MULTILINE | re.DOTALL,
)


class RefreshError(Exception):
    """A marker has no block, or its command failed."""


def refreshed(text: str) -> str:
    """The page with every marked block filled anew."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", Path(folder) / "examples")
        (Path(folder) / "scripts").symlink_to(ROOT / "scripts")
        return _BLOCK.sub(lambda block: _filled(block, folder), text)


def _filled(block: re.Match[str], folder: str) -> str:
    if block["stray"]:
        raise RefreshError(f"{block['stray']} must be one line, followed by a fenced block.")
    if not block["command"]:
        return block[0]
    prompt = f"$ {block['command']}\n" if block["kind"] == "console" else ""
    return f"{block['head']}{prompt}{_output(block['command'], folder)}{block['fence']}"


def _output(command: str, folder: str) -> str:
    settings = {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONIOENCODING": "utf-8",
        "PYTHONUNBUFFERED": "1",
        "TERM": "dumb",
        "COLUMNS": "1000",
    }
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        env=os.environ | settings,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    if done.returncode:
        raise RefreshError(f"`{command}` exited with {done.returncode}:\n{done.stdout}")
    return "".join(f"{line.rstrip()}\n" for line in done.stdout.rstrip().splitlines())


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="*", type=Path, metavar="PAGE", help="default: all")
    parser.add_argument("--check", action="store_true", help="write nothing; exit 1 if stale")
    arguments = parser.parse_args()
    status = 0
    for page in arguments.pages or [
        ROOT / "README.md",
        *sorted(ROOT.glob("docs/*.md")),
        CALCULATOR,
    ]:
        is_calculator = page.suffix == CALCULATOR.suffix
        try:
            old = page.read_text(encoding="utf-8")
            new = refreshed_calculator(old) if is_calculator else refreshed(old)
        except (RefreshError, OSError) as error:
            print(f"{page}: {error}", file=sys.stderr)
            return 2
        if new != old and arguments.check:
            print(f"{page} is stale. Run `python docs/refresh.py`.")
            if not is_calculator:
                changes = difflib.unified_diff(old.splitlines(), new.splitlines(), lineterm="")
                print(*changes, sep="\n")
            status = 1
        elif new != old:
            page.write_text(new, encoding="utf-8")
            print(f"Refreshed {page}.")
    return status


if __name__ == "__main__":
    sys.exit(main())
