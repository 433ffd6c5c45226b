"""Both turbulence models against the skin friction that was measured behind a step.

    python benchmarks/step/solve.py [--cores N]

It solves Driver and Seegmiller's plane channel with beadloss's schemes and wall conditions, on two
meshes, and writes the table that ships as analysis/data/step.csv.

cf.exp.dat holds their measurements (AIAA Journal 23 (1985) 163-171), unchanged from NASA's
Turbulence Modeling Resource, which gives it under CC0.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import pyvista
import scipy
from foamlib import FoamFieldFile

from beadloss.analysis.literature.turbulence import STEP_TABLE
from beadloss.arrays import Floats
from beadloss.cases.ids import method_digest
from beadloss.cases.models import MODELS, ModelName
from beadloss.cases.numerics import ATTEMPTS
from beadloss.cases.openfoam.fields import write_fields
from beadloss.cases.openfoam.folder import finish_case, write_dictionaries
from beadloss.cases.openfoam.install import find_solver, run_tool, scratch_folder
from beadloss.cases.openfoam.layout import FOAM_NAME
from beadloss.cases.openfoam.run import run_solver
from beadloss.cases.settling import run_ending
from beadloss.errors import ToolError
from beadloss.output.tables import write_table

HERE = Path(__file__).parent
# On the step's height and the inlet's velocity. The core is 4 % faster at the reference station,
# where the experiment had 36,000.
RE = 34_500
REFERENCE_X = -4.0
COUNTS = {"ahead": 32, "behind": 60, "channel": 60, "step": 40}
REFINEMENTS = {"coarse": 1.0, "medium": 2.0}
# 1 % turbulence, and an eddy viscosity about as large as the fluid's own.
INLET = {"k": 1.5e-4, "omega": 5.0, "nut": 3e-5}
NUMERICS = replace(
    ATTEMPTS[0], velocity_relaxation=0.95, max_iterations=12_000, window=500, check_every=50
)


def solve_step(model: ModelName, level: str) -> list[dict[str, Any]]:
    """Solve one model on one mesh, and return a row for each measured station."""
    with scratch_folder() as folder:
        cells = _write_case(folder, model, level)
        # The lowest pressure is that in the bubble.
        run = run_solver(
            folder,
            NUMERICS.check_every,
            lambda pressure: float(pressure.min()),
            partial(run_ending, numerics=NUMERICS, floor=0),
        )
        if run.ending != "settled":
            raise ToolError(f"The {model} model on the {level} mesh ended {run.ending}.")
        finish_case(folder)
        x, cf, speed = _skin_friction(folder)
    last = np.flatnonzero(cf < 0)[-1]
    figures = {
        "reattachment": round(float(np.interp(0, cf[last : last + 2], x[last : last + 2])), 2),
        "re": round(RE * speed),
        "cells": cells,
        "iterations": run.iterations,
        "solver": str(find_solver()),
        "method": method_digest(find_solver().fork),
    }
    print(model, level, figures, f"{run.cpu_s:.0f} s", flush=True)
    return [
        {"model": model, "level": level, "x": at, "cf": round(np.interp(at, x, cf), 7)}
        | {"measured": measured, "error": error, **figures}
        for at, measured, error in np.loadtxt(HERE / "cf.exp.dat", skiprows=3).tolist()
    ]


def _write_case(folder: Path, model: ModelName, level: str) -> int:
    """Write the mesh and a uniform start, and return the number of cells."""
    write_dictionaries(folder, RE, model, NUMERICS)
    n = {name: round(count * REFINEMENTS[level]) for name, count in COUNTS.items()}
    blocks = Template((HERE / "blockMeshDict").read_text("utf-8")).safe_substitute(n)
    (folder / "system" / "blockMeshDict").write_text(blocks, encoding="utf-8")
    run_tool(["blockMesh"], folder)
    cells = (n["ahead"] + n["behind"]) * n["channel"] + n["behind"] * n["step"]
    uniform = {"U": np.array([1.0, 0, 0]), "p": 0.0, **INLET}
    fields, inlet = (
        {name: np.multiply.outer(np.ones(shape), value) for name, value in uniform.items()}
        for shape in ((cells, 1), n["channel"])
    )
    write_fields(folder / "0", fields, inlet, MODELS[model], sides="empty")
    FoamFieldFile(folder / "0" / "p").boundary_field["inlet"] = {"type": "zeroGradient"}
    return cells


def _skin_friction(folder: Path) -> tuple[Floats, Floats, float]:
    """Return x and Cf along the floor, and the core's speed that Cf is based on."""
    reader = pyvista.OpenFOAMReader(str(folder / FOAM_NAME))
    reader.set_active_time_value(reader.time_values[-1])
    blocks = reader.read()
    cells, faces = blocks["internalMesh"], blocks["boundary"]["pipeWall"].cell_centers().points
    # Neither the roof nor the step's face.
    floor = faces[np.isin(faces[:, 1].round(6), (0, -1))].astype(float)
    floor = floor[floor[:, 0].argsort()]
    centres, u = cells.cell_centers().points, cells.cell_data["U"][:, 0].astype(float)
    nearest = scipy.spatial.KDTree(centres).query
    speed = float(u[nearest([REFERENCE_X, 4, 0.5])[1]])
    own = nearest(floor)[1]
    distance = centres[own, 1] - floor[:, 1]
    return floor[:, 0], 2 * u[own] / distance / RE / speed**2, speed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    levels, models = zip(*product(REFINEMENTS, ("sst", "k-omega")), strict=True)
    with ProcessPoolExecutor(parser.parse_args().cores) as pool:
        rows = [row for each in pool.map(solve_step, models, levels) for row in each]
    cells = [list(row.values()) for row in rows]
    write_table(STEP_TABLE, list(rows[0]), cells, force=True)


if __name__ == "__main__":
    main()
