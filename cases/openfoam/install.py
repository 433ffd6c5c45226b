"""Find OpenFOAM, tell its fork and version, and run its tools."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from beadloss.errors import WSL_ADVICE, ToolError

_INSTALL_ADVICE = (
    "Source your OpenFOAM's etc/bashrc, or load its module. To install one with no root, run "
    "`conda install -c conda-forge openfoam` and activate that environment. With root on Debian or "
    "Ubuntu, run `sudo apt-get install openfoam`. In a clone, `./run` does either for you."
)
DEBIAN_HOME = Path("/usr/share/openfoam")
# The solver frees and takes back the same large blocks in every iteration. Left to its defaults,
# glibc returns them to the kernel each time. Huge pages, where the kernel offers them, then spare
# it most of its address translation.
_ALLOCATOR = {
    "MALLOC_TRIM_THRESHOLD_": str(2**30),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TOP_PAD_": str(2**26),
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
}
_OF_OPENFOAM = re.compile(r"PATH|(DY)?LD_LIBRARY_PATH|OPAL_PREFIX|(WM|FOAM|MPI)_\w+")
_SAFE_PATH = re.compile(r"[A-Za-z0-9_./-]+")
# OpenFOAM reads such a variable in place of every file of that name: ~/.OpenFOAM's, the site's and
# its own. openfoam.org 14 renamed both.
_SETTINGS_FILES = {"FOAM_CONTROLDICT": "controlDict", "FOAM_CONFIGDICT": "configDict"}
_OVERRIDES = ("FOAM_FILEHANDLER", "FOAM_IORANKS", "FOAM_LIBS", "FOAM_SETNAN", "FOAM_ABORT")
# The values that OpenFOAM ships. People edit their installation's file too.
_NEEDED_SWITCHES = """
DebugSwitches { level 2; SolverPerformance 1; }
InfoSwitches { writeOptionalEntries 0; writeJobInfo 0; }
OptimisationSwitches { fileHandler uncollated; }
"""
# The packages of openfoam.com and of openfoam.org, then where either is usually compiled.
_INSTALL_FOLDERS = [
    "usr/lib/openfoam/*",
    "opt/openfoam*",
    "opt/OpenFOAM-*",
    "opt/OpenFOAM/OpenFOAM-*",
]
_INSTALLS_IN_HOME = "OpenFOAM/OpenFOAM-*"


@dataclass(frozen=True)
class Solver:
    """An installed OpenFOAM."""

    fork: str
    """Either `openfoam.com` or `openfoam.org`."""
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
    """Identify the OpenFOAM on the PATH. An error's first line is the cause, the rest the fix."""
    for tool in ("checkMesh", "gmshToFoam"):
        _require(tool)
    with scratch_folder() as folder:
        banner = run_tool(["checkMesh", "-help"], folder)
    solver = parse_banner(banner)
    check_build(solver, banner, f"{_require('checkMesh')} {os.environ.get('WM_OPTIONS', '')}")
    _require(solver.command[0])
    return solver


def parse_banner(text: str) -> Solver:
    """Read the fork and the version from the last lines of a tool's `-help`.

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
    """Return the user's environment, completed for Debian's OpenFOAM and set to the C locale."""
    values = {**(_ALLOCATOR if tuned else {}), **os.environ, "LC_ALL": "C", "PWD": str(folder)}
    if "WM_PROJECT_DIR" not in values and DEBIAN_HOME.is_dir():
        values["WM_PROJECT_DIR"] = str(DEBIAN_HOME)
    if not _SAFE_PATH.fullmatch(values.get("HOME", "/")):
        # OpenFOAM looks for files in the home folder, and aborts on a space or a quote there.
        values["HOME"] = os.devnull
    return with_default_switches(values)


def openfoam_variables() -> dict[str, str]:
    """Return those of this process's variables that make its OpenFOAM run."""
    return {name: value for name, value in os.environ.items() if _OF_OPENFOAM.fullmatch(name)}


def run_tool(command: list[str], folder: Path) -> str:
    """Run an OpenFOAM tool in a `scratch_folder`, and return its output."""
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
    """Return the temporary folder, or /tmp if its path has a character on which OpenFOAM aborts."""
    # A run's own folder exists only on the machine that started it, and is removed when it ends.
    own = os.environ.get("BEADLOSS_SCRATCH", "")
    root = Path(own if own and Path(own).is_dir() else tempfile.gettempdir()).resolve()
    return root if _SAFE_PATH.fullmatch(str(root)) else Path("/tmp")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Make a temporary folder in which OpenFOAM can run, whatever the user's folders are called."""
    with tempfile.TemporaryDirectory(prefix="beadloss-", dir=scratch_root()) as folder:
        yield Path(folder)


def _require(tool: str) -> Path:
    if found := shutil.which(tool):
        return Path(found).resolve()
    advice = WSL_ADVICE if sys.platform == "win32" else sourcing_advice() or _INSTALL_ADVICE
    raise ToolError(f"OpenFOAM is missing: there is no {tool} on the PATH.\n{advice}")


def with_default_switches(environment: Mapping[str, str]) -> dict[str, str]:
    """Make OpenFOAM use its installation's global settings, and never a user's or a site's.

    Other settings could change the log and the time folders that beadloss reads.
    """
    values = {k: v for k, v in environment.items() if k not in (*_SETTINGS_FILES, *_OVERRIDES)}
    if home := values.get("WM_PROJECT_DIR"):
        for variable, name in _SETTINGS_FILES.items():
            if (shipped := Path(home, "etc", name)).is_file():
                values[variable] = shipped.read_text("ascii", "ignore") + _NEEDED_SWITCHES
    return values


def unsourced_installs() -> list[Path]:
    """Find the etc/bashrc of each install: a loaded module's, then by version, v2412 before 13."""
    folders: set[Path] = set()
    for root, place in [*(("/", place) for place in _INSTALL_FOLDERS), ("~", _INSTALLS_IN_HOME)]:
        # A folder may be closed to this user, and a user may have no home.
        with suppress(OSError, RuntimeError):
            tools = Path(root).expanduser().glob(f"{place}/platforms/*/bin/gmshToFoam")
            homes = (tool.parents[3] for tool in tools)
            folders.update(home for home in homes if (home / "etc" / "bashrc").is_file())
    found = [home / "etc" / "bashrc" for home in sorted(folders, key=_version_order, reverse=True)]
    # EasyBuild's modules only name the file, which the user then has to source.
    of_module = Path(os.environ.get("FOAM_BASH", ""))
    return list(dict.fromkeys([of_module, *found])) if of_module.is_file() else found


def sourcing_advice() -> str:
    """Say how to load an install that is not on the PATH. Empty if there is none."""
    commands = [f"  source {shlex.quote(str(path))}" for path in unsourced_installs()]
    if not commands:
        return ""
    which = "this" if len(commands) == 1 else "one of these"
    advice = f"OpenFOAM is installed, but not loaded. Run {which}, or add it to ~/.bashrc:"
    return "\n".join([advice, *commands])


def _version_order(folder: Path) -> tuple[list[int], Path]:
    return [int(number) for number in re.findall(r"\d+", folder.name)], folder
