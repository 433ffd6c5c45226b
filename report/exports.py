"""A solved case as one VTU file."""

import tempfile
from pathlib import Path

from beadloss.cases.openfoam.taps import open_case
from beadloss.output.files import BLANK_SEAL, sealed


def vtu_bytes(case_folder: Path) -> bytes:
    """The wedge's cells with their last fields, in the solver's units: d = 1 and c = 1."""
    mesh = open_case(case_folder)["internalMesh"]
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "case.vtu"
        mesh.save(path)
        return sealed(path.read_bytes() + f"<!-- {BLANK_SEAL} -->\n".encode())
