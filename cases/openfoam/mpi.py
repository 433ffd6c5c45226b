"""Start the solver through MPI, as several processes on this machine."""

import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from beadloss.errors import ToolError

MPI_START_S = 60
"""The solver prints its banner as soon as MPI has started. A broken MPI can hang before that."""

# These are variables and not flags, since another MPI ignores a variable that it does not know. A
# user's own value of one comes first. OMPI_ is for Open MPI 4, and PRTE_ for Open MPI 5.
_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    # Open MPI would refuse more processes than it counts cores, and it counts no hyperthreads.
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    # It would pin every case that runs at the same time to the same first cores.
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    # On a busy machine, a process that waits must leave the core to the one that it waits for.
    "OMPI_MCA_mpi_yield_when_idle": "1",
    # Shared memory only: no search for a network.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    # MPICH would start the processes through the scheduler, inside a job step that is already ours.
    "HYDRA_LAUNCHER": "fork",
}
# From these, mpirun would learn of a job's other nodes, which cannot see the scratch folder.
_OF_SCHEDULERS: tuple[str, ...] = ("SLURM_", "PBS_", "LSB_", "PE_HOSTFILE", "PMI_", "PMIX_")
# Slurm sets these from version 23.11, to `slurm` and to arguments for srun.
_OF_SCHEDULERS += ("HYDRA_BOOTSTRAP", "HYDRA_LAUNCHER_EXTRA_ARGS", "I_MPI_HYDRA_BOOTSTRAP")
_MPI_FILES = (
    "TMPDIR",
    "OMPI_MCA_btl_vader_backing_directory",
    "OMPI_MCA_btl_sm_backing_directory",
)


class NoMpiError(ToolError):
    """A case could not be divided, or its processes did not start. One core may still solve it."""


def mpi_command(solver: Sequence[str], processes: int, scratch: Path) -> list[str]:
    program, *arguments = solver
    found = shutil.which(program) or program
    start = [_mpirun(), "-np", str(processes), *_conda_preload(scratch)]
    return [*start, found, *arguments, "-parallel"]


def _mpirun() -> str:
    """Name conda's own mpirun, which need not be the first on the PATH, or else that first one."""
    home = os.environ.get("WM_PROJECT_DIR")
    if own := home and shutil.which("mpirun", path=Path(home, "bin")):
        return own
    if not shutil.which("mpirun"):
        raise NoMpiError("there is no mpirun on the PATH")
    # Called by its path, Open MPI puts its own folders first, where another OpenFOAM may lie.
    return "mpirun"


def _conda_preload(scratch: Path) -> list[str]:
    """Give conda-forge's v2412 its parallel library. It looks elsewhere, and loads a dummy."""
    home = os.environ.get("WM_PROJECT_DIR")
    library = home and next(Path(home).glob("lib/mpich-*/libPstream.so"), None)
    if not library:
        return []
    # LD_PRELOAD cannot hold a space, which the path of a clone may.
    (link := scratch / library.name).symlink_to(library)
    return ["env", f"LD_PRELOAD={link}"]


def mpi_environment(environment: Mapping[str, str], scratch: Path) -> dict[str, str]:
    """Complete the solver's environment. MPI's own files, which a kill leaves, go to `scratch`."""
    kept = {k: v for k, v in environment.items() if not k.startswith(_OF_SCHEDULERS)}
    return _DEFAULTS | kept | dict.fromkeys(_MPI_FILES, str(scratch))
