"""A lab's result as a row of a table of measured joints."""

import csv
import io
import math
import re
import tempfile
from pathlib import Path

from beadloss.analysis.lab.reduction import LabResult
from beadloss.errors import InputError, named
from beadloss.notes import collect, warn
from beadloss.output.tables import write_table
from beadloss.readers.decoding import decode
from beadloss.readers.formats.joints import JOINT_COLUMNS, Joint, check_joint, read_joints
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.sheet import cell_text, quoted
from beadloss.readers.tables.statistics import names_statistic
from beadloss.readers.tables.table import read_table
from beadloss.readers.units import unit_named

_SAVED = ("joint", "material", "d", "d0", "b", "zeta", "uncertainty", "re_min", "re_max", "source")
_COLUMNS = {column.name: column for column in JOINT_COLUMNS}


def lab_joint(
    result: LabResult,
    name: str,
    *,
    material: str = "",
    od_mm: float | None = None,
    source: str = "",
) -> Joint:
    """The specimen, with its ζ and the relative uncertainty of this measurement."""
    rig = result.rig
    if rig.d0_mm is None or rig.b_mm is None:
        raise InputError("A joint is saved with the sizes of its bead. Give d0 and b.")
    if not cell_text(name):
        raise InputError("The joint's name is empty. Give it one.")
    if od_mm is not None and not rig.bore_mm < od_mm < 2 * rig.bore_mm:
        raise InputError(
            f"{named('od_mm')} ({od_mm:g} mm) must be the pipe's outside diameter, a little "
            f"larger than its bore ({rig.bore_mm:g} mm).",
            field="od_mm",
        )
    if result.zeta <= result.uncertainty:
        raise InputError(
            f"ζ = {result.zeta:.3g} ± {result.uncertainty:.2g} is not clearly above 0, so the "
            "joint was not saved." + "".join(f"\n{warning}" for warning in result.warnings)
        )
    joint = Joint(
        name=cell_text(name),
        bore_mm=rig.bore_mm,
        d0_mm=rig.d0_mm,
        b_mm=rig.b_mm,
        zeta=float(f"{result.zeta:.4g}"),
        re_min=round(result.re_min),
        re_max=round(result.re_max),
        uncertainty=max(round(result.uncertainty / result.zeta, 4), 1e-4),
        od_mm=od_mm,
        material=cell_text(material),
        source=cell_text(source),
    )
    check_joint(joint, f"Joint {quoted(name)}")
    return joint


def save_joint(path: Path, joint: Joint) -> None:
    """Start a table of joints, or add a row to one in its own layout. No byte of it changes."""
    if path.exists():
        _append(path, joint)
        return
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a new table of joints is a CSV file. End its name in .csv.")
    values = {name: value for name, value in _values(joint).items() if name != "re"}
    header = [f"{name}_mm" if _COLUMNS[name].unit == "mm" else name for name in values]
    write_table(path, header, [list(values.values())])


def _values(joint: Joint) -> dict[str, str | float]:
    renamed = {"joint": "name", "d": "bore_mm", "d0": "d0_mm", "b": "b_mm"}
    values = {name: getattr(joint, renamed.get(name, name)) for name in (*_SAVED, "re")}
    return values | ({"od": joint.od_mm} if joint.od_mm else {})


def _append(path: Path, joint: Joint) -> None:
    try:
        before = read_joints(path)
    except InputError as error:
        raise InputError(f"{error}\nThe joint was not added. Or save it to a new file.") from None
    if any(other.name.casefold() == joint.name.casefold() for other in before):
        raise InputError(
            f"{path} already has a joint {quoted(joint.name)}. "
            "Choose another name, or delete its row."
        )
    header = read_table(path, JOINT_COLUMNS).header
    separator = header.sheet.separator
    if separator is None:
        raise InputError(f"{path}: beadloss does not edit workbooks. Save the joint to a CSV file.")
    data = path.read_bytes()
    text = decode(data, str(path))
    mark = "," if separator != "," and re.search(r"\d,\d", text.content) else "."
    cells = [""] * len(header.titles)
    for name, value in _values(joint).items():
        if heading := header.headings.get(name):
            cells[heading.index] = _cell(value, _COLUMNS[name], heading.units, mark)
    ending = next((end for end in ("\r\n", "\n", "\r") if end in text.content), "\n")
    line = io.StringIO()
    line.write("" if text.content.endswith(("\n", "\r")) else ending)
    csv.writer(line, delimiter=separator, lineterminator=ending).writerow(cells)
    addition = line.getvalue().encode(text.encoding, "replace")
    if not _reads_back(data + addition, before, joint):
        if names_statistic(joint.name):
            raise InputError(
                f"{path}: a row called {quoted(joint.name)} would be passed over as the others' "
                f"mean, so the joint was not added. Give it another {named('name')}.",
                field="name",
            )
        raise InputError(
            f"{path}: the joint cannot be written in this file's encoding or layout, and was not "
            "added. Save the file as CSV in UTF-8, or the joint to a new file."
        )
    with path.open("ab") as file:
        file.write(addition)
    if lacking := [
        n for n, value in _values(joint).items() if value and n not in (*header.headings, "re")
    ]:
        warn(f"{path} has no column for {', '.join(lacking)}: the row was saved without.")


def _cell(value: str | float, column: Column, units: tuple[str, ...], mark: str) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    own = unit_named(column.unit)[1]
    unit = found[0] if (found := column.unit_for(units[0] if units else "-")) else None
    number = f"{own.convert(value, unit) if unit else value:.8g}"
    # A fourth decimal keeps 1.234 from looking like a thousand.
    number += "0" if re.fullmatch(r"[1-9]\d*\.\d{3}", number) else ""
    return number.replace(".", mark) + ("" if unit else f" {column.unit}")


def _reads_back(data: bytes, before: list[Joint], joint: Joint) -> bool:
    with tempfile.TemporaryDirectory() as folder, collect(pass_on=False):
        trial = Path(folder) / "joints.csv"
        trial.write_bytes(data)
        try:
            *others, added = read_joints(trial)
        except InputError:
            return False
    return (
        others == before
        and added.name == joint.name
        and all(
            math.isclose(getattr(added, size), getattr(joint, size), rel_tol=1e-6)
            for size in ("bore_mm", "d0_mm", "b_mm", "zeta", "re")
        )
    )
