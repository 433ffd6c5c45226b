"""The names of a solved case's files. It loads no heavy library, so any stage may import it."""

from pathlib import Path

FOAM_NAME = "case.foam"
SOLVER_LOG_NAME = "log.solver"
NODES_NAME = "nodes.npy"
MESH_FOLDER = "constant/polyMesh"


def solver_log(folder: Path) -> Path:
    return folder / SOLVER_LOG_NAME


def has_fields(folder: Path) -> bool:
    return (folder / FOAM_NAME).is_file()


def last_time(folder: Path) -> Path:
    """The folder of the last iteration that was written."""
    times = [path for path in folder.glob("[1-9]*") if path.name.isdigit()]
    if not times:
        raise FileNotFoundError(f"{folder} holds no solution.")
    return max(times, key=lambda path: int(path.name))
