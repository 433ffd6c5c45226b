"""`beadloss doctor`: what is installed, what is missing, and how to fix it."""

import shlex
import shutil
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from beadloss.cli.options import JsonFlag
from beadloss.errors import ToolError, install_advice
from beadloss.output.terminal import print_json, print_table
from beadloss.version import version

_CONDA_LIBRARIES = (
    "libgl libglu libgomp xorg-libxcursor xorg-libxft xorg-libxinerama xorg-libxrender"
)
_DEBIAN_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
_MODULES = ("gmsh", "pyvista", "foamlib", "snakemake", "matplotlib", "scipy", "fluids")


@dataclass(frozen=True)
class Finding:
    name: str
    ok: bool
    detail: str
    mend: str = ""
    required: bool = True


def doctor(as_json: JsonFlag = False) -> int:
    """Check the installation, and say how to fix what is missing."""
    python = Finding("beadloss", True, f"{version()} on Python {sys.version.split()[0]}")
    findings = [python, _openfoam(), *map(_module, _MODULES), _slurm(), _mpi()]
    healthy = all(finding.ok for finding in findings if finding.required)
    if as_json:
        print_json({"ok": healthy, "findings": [asdict(finding) for finding in findings]})
    else:
        states = [
            (f.name, "ok" if f.ok else "MISSING" if f.required else "absent", f.detail)
            for f in findings
        ]
        print_table(["Part", "State", "Detail"], states, text_columns=(0, 1, 2))
        for finding in findings:
            if finding.mend:
                print(f"\n{finding.name}: {finding.mend}")
    return 0 if healthy else 1


def _openfoam() -> Finding:
    from beadloss.cases.openfoam.install import find_solver

    try:
        return Finding("OpenFOAM", True, str(find_solver()))
    except ToolError as error:
        cause, _, advice = str(error).partition("\n")
        return Finding("OpenFOAM", False, cause, advice)


def _mpi() -> Finding:
    try:
        from beadloss.cases.openfoam.division import check_mpi
        from beadloss.cases.openfoam.mpi import NoMpiError
    except ImportError:
        return Finding("MPI", False, "it cannot be checked without foamlib", required=False)
    try:
        check_mpi()
    except NoMpiError as error:
        cause, _, output = str(error).partition("\n")
        advice = f"3-D cases take one core. Load the MPI that OpenFOAM was built with.\n{output}"
        return Finding("MPI", False, cause, advice.strip(), required=False)
    except ToolError:
        return Finding("MPI", False, "it cannot be checked without OpenFOAM", required=False)
    return Finding("MPI", True, "a 3-D case can take several cores", required=False)


def _module(name: str) -> Finding:
    """Import a module in a process of its own, since a broken binary can crash its importer."""
    code = f"import importlib.metadata as m, {name}; print(m.version('{name}'))"
    done = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True)
    if done.returncode == 0:
        return Finding(name, True, done.stdout.strip())
    cause = (done.stderr.strip().splitlines() or [f"crashed with code {done.returncode}"])[-1]
    if "shared object" in cause:
        return Finding(name, False, cause, _library_advice())
    if f"No module named '{name}'" in cause:
        return Finding(name, False, cause, install_advice(name))
    return Finding(name, False, cause, f"Run `pip install --force-reinstall {name}`.")


def _library_advice() -> str:
    """gmsh's wheel finds libraries in its own environment, which conda can fill without root."""
    if Path(sys.prefix, "conda-meta").is_dir():
        where = shlex.quote(sys.prefix)
        return f"Run `conda install -p {where} -c conda-forge {_CONDA_LIBRARIES}`."
    return (
        "With no root, install beadloss with pip into a conda environment, made by "
        f"`conda create -n beadloss -c conda-forge python=3.12 pip {_CONDA_LIBRARIES}`. "
        f"With root on Debian or Ubuntu, run `sudo apt-get install {_DEBIAN_LIBRARIES}`. "
        "In a clone, `./run` does either for you."
    )


def _slurm() -> Finding:
    found = shutil.which("sbatch")
    return Finding("Slurm", bool(found), found or "only --profile slurm needs it", required=False)
