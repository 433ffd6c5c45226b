"""Find OpenFOAM, tell its fork and version, and run its tools."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from beadloss.cases.openfoam.switches import with_default_switches
from beadloss.cases.openfoam.unsourced import sourcing_advice
from beadloss.errors import ToolError

_INSTALL_ADVICE = (
    "Source your OpenFOAM's etc/bashrc, or load its module. To install one, run "
    "`sudo apt-get install openfoam` on Debian or Ubuntu, or "
    "`conda install -c conda-forge openfoam`."
)
_DEBIAN_HOME = Path("/usr/share/openfoam")
# The solver frees and takes back the same large blocks in every iteration. Left to its defaults,
# glibc returns them to the kernel each time. Huge pages, where the kernel offers them, then spare
# it most of its address translation.
_ALLOCATOR = {
    "MALLOC_TRIM_THRESHOLD_": str(2**30),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TOP_PAD_": str(2**26),
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
}
_SAFE_PATH = re.compile(r"[A-Za-z0-9_./-]+")


@dataclass(frozen=True)
class Solver:
    fork: str
    """`openfoam.com` or `openfoam.org`."""
    version: str
    build: str

    def __str__(self) -> str:
        return f"{self.fork} {self.version}"

    @property
    def command(self) -> list[str]:
        if self.fork == "openfoam.org" and not (self.version.isdigit() and int(self.version) < 11):
            return ["foamRun", "-solver", "incompressibleFluid"]
        return ["simpleFoam"]


@cache
def find_solver() -> Solver:
    """The OpenFOAM on the PATH. An error's first line is the cause, and the rest is the fix."""
    for tool in ("checkMesh", "gmshToFoam"):
        _require(tool)
    with scratch_folder() as folder:
        banner = run_tool(["checkMesh", "-help"], folder)
    solver = parse_banner(banner)
    check_build(solver, banner, f"{_require('checkMesh')} {os.environ.get('WM_OPTIONS', '')}")
    _require(solver.command[0])
    return solver


def parse_banner(text: str) -> Solver:
    """The fork and version from the last lines of a tool's `-help`.

    >>> print(parse_banner("Using: OpenFOAM-11 (see https://openfoam.org)\\nBuild: 11"))
    openfoam.org 11
    """
    line = re.search(r"^Using: .*", text, re.MULTILINE)
    fork = line and re.search(r"openfoam\.(com|org)", line[0], re.IGNORECASE)
    if line and fork:
        api = re.search(r"\((\d{4})\)", line[0])
        named = re.search(r"OpenFOAM-(\S+)", line[0])
        build = re.search(r"^Build: *(.*)", text, re.MULTILINE)
        if version := f"v{api[1]}" if api else named and named[1]:
            return Solver(fork[0].lower(), version, build[1].strip() if build else "")
    raise ToolError(f"Cannot tell which OpenFOAM this is.\n{_INSTALL_ADVICE}\n{text[-500:]}")


def check_build(solver: Solver, banner: str, platform: str) -> None:
    """Refuse a build whose binary files we cannot exchange.

    openfoam.com's banner has an `Arch:` line. openfoam.org tells only by the name of its platform,
    such as linux64GccDPInt32Opt, which `platform` may hold.
    """
    arch = re.search(r"^Arch: *\W?(\w+);.*?\bscalar=(\d+)", banner, re.MULTILINE)
    options = re.search(r"(SPDP|SP|DP|LP)Int(32|64)", platform)
    bits = arch[2] if arch else {"DP": "64", "LP": "128"}.get(options[1], "32") if options else "64"
    if bits != "64":
        kind = "single precision" if bits == "32" else "extended precision"
    elif arch and arch[1] == "MSB":
        kind = "big-endian numbers"
    elif not arch and options and options[2] == "64":
        # With no `arch` in their headers, VTK takes the labels of its mesh files for 32 bits.
        kind = "64-bit labels"
    else:
        return
    raise ToolError(
        f"This build of {solver} has {kind}, which beadloss cannot read.\n"
        "Load a standard build: WM_PRECISION_OPTION=DP and WM_LABEL_SIZE=32."
    )


def environment(folder: Path, *, tuned: bool = True) -> dict[str, str]:
    """The user's environment, completed for Debian's OpenFOAM and in the C locale."""
    values = {**(_ALLOCATOR if tuned else {}), **os.environ, "LC_ALL": "C", "PWD": str(folder)}
    if "WM_PROJECT_DIR" not in values and _DEBIAN_HOME.is_dir():
        values["WM_PROJECT_DIR"] = str(_DEBIAN_HOME)
    if not _SAFE_PATH.fullmatch(values.get("HOME", "/")):
        # OpenFOAM looks for files in the home folder, and aborts on a space or a quote there.
        values["HOME"] = os.devnull
    return with_default_switches(values)


def run_tool(command: list[str], folder: Path) -> str:
    """A tool's output, from a run in a `scratch_folder`."""
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment(folder),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise ToolError(f"{command[0]} failed with code {done.returncode}.\n{done.stdout[-2000:]}")
    return done.stdout


def scratch_root() -> Path:
    """The temporary folder, unless its path has a space or a quote, on which OpenFOAM aborts."""
    # A run's own folder exists only on the machine that started it, and is removed when it ends.
    own = os.environ.get("BEADLOSS_SCRATCH", "")
    root = Path(own if own and Path(own).is_dir() else tempfile.gettempdir()).resolve()
    return root if _SAFE_PATH.fullmatch(str(root)) else Path("/tmp")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder in which OpenFOAM can run, whatever the user's folders are called."""
    with tempfile.TemporaryDirectory(prefix="beadloss-", dir=scratch_root()) as folder:
        yield Path(folder)


def _require(tool: str) -> Path:
    if found := shutil.which(tool):
        return Path(found).resolve()
    advice = sourcing_advice() or _INSTALL_ADVICE
    raise ToolError(f"OpenFOAM is missing: there is no {tool} on the PATH.\n{advice}")
