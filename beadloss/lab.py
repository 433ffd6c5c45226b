"""A test rig's log to ζ, with its plot and its row in a table of joints."""

import dataclasses
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from beadloss.analysis.lab.readings.sensors import LogOptions
from beadloss.analysis.lab.reduction import LabResult, reduce_log
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.lab.saved_joint import lab_joint
from beadloss.analysis.saved_welds import save_joint
from beadloss.errors import InputError, named
from beadloss.notes import with_notes
from beadloss.output.files import all_or_none
from beadloss.readers.tables.table_file import TableFile, TablePath


@with_notes
def reduce_readings(
    path: TablePath,
    rig: Rig,
    *,
    temperature_c: float | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    ranges: Mapping[str, str] | None = None,
    signals: Mapping[str, str] | None = None,
    manometer_density: float | None = None,
    where: Mapping[str, object] | None = None,
    rows: str | Iterable[int] | None = None,
    keep_all: bool = False,
    skip_unreadable: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    source: str | Path | None = None,
    plot: str | Path | None = None,
    force: bool = False,
    save: str | Path | None = None,
    name: str | None = None,
    material: str = "",
    od_mm: float | None = None,
    replace: bool = False,
) -> LabResult:
    """Reduce a test rig's readings to the loss coefficient ζ of its joint.

    A channel is one of `flow`, `dp12`, `dp23`, `temperature`, `volume`, `time`, `p1`, `p2`, `p3`.

    Parameters
    ----------
    path : str, Path or TableFile
        A table with one reading in each row: flow, Δp12, Δp23 and temperature, with their units.
    rig : Rig
        The rig's sizes and errors. With the bead's sizes, ζ is compared with the prediction.
    temperature_c : float, optional
        The water's temperature [°C], in place of a column.
    columns, units : mapping, optional
        By channel: the file's own title or the column's number; its unit.
    ranges, signals : mapping, optional
        By channel: the sensor's range, such as "0:16 kPa"; its output over that range, "0:10 V".
    manometer_density : float, optional
        The density of a U-tube's liquid [kg/m³].
    where : mapping, optional
        Use only the rows with these labels, as in ``{"Specimen": "W1"}``.
    rows : str or iterable of int, optional
        Use only these rows, numbered as in the file, as in "2-13,20-25".
    keep_all : bool
        Keep rows that are unsteady or flagged, or look like statistics, codes or another specimen.
    skip_unreadable : bool
        Leave out rows with a cell that is no number, which are otherwise refused.
    decimal, sheet : str, optional
        The decimal mark and the workbook's sheet, where the file leaves them open.
    source : str or Path, optional
        A results folder that supplies the prediction.
    plot : str or Path, optional
        Draw the log against time, and λ and ζ against Re, in this .png or .svg file.
    force : bool
        Let the plot replace a file that beadloss did not write.
    save : str or Path, optional
        Add the joint to this CSV table of joints.
    name, material : str, optional
        The saved joint's name (by default that of `path`) and material.
    od_mm : float, optional
        The saved joint's outside diameter [mm].
    replace : bool
        Let the joint replace the saved row of the same name.

    Returns
    -------
    LabResult
        ζ with its uncertainty. Its warnings name every row that was left out unasked.

    Examples
    --------
    >>> round(reduce_readings("examples/lab/synthetic_readings.csv", Rig(bore_mm=72.5)).zeta, 2)
    0.6
    """
    if save and rig.d0_mm is None:
        raise InputError(
            f"{named('save')} needs the sizes of the bead. "
            f"Give {named('d0_mm')} and {named('b_mm')}.",
            field="save",
        )
    if replace and not save:
        raise InputError(f"{named('replace')} is for the saved row. Give {named('save')} too.")
    given: dict[str, Any] = {"columns": columns, "units": units, "where": where, "rows": rows}
    given |= {"sheet": sheet, "decimal": decimal}
    given |= {"keep_all": keep_all or None, "skip_unreadable": skip_unreadable or None}
    changes = {key: value for key, value in given.items() if value is not None}
    file = dataclasses.replace(path if isinstance(path, TableFile) else TableFile(path), **changes)
    options = LogOptions(
        ranges=_as_dict(ranges),
        signals=_as_dict(signals),
        temperature_c=None if temperature_c is None else float(temperature_c),
        manometer_density=manometer_density,
    )
    result, history = reduce_log(file, rig, options, source)
    name = " ".join([Path(file).stem, *map(str, file.where.values())]) if name is None else name
    with all_or_none():
        if plot:
            from beadloss.report.figures.lab import lab_figure
            from beadloss.report.figures.style import save_figure

            save_figure(lab_figure(result, history, name), Path(plot), force=force)
        if save:
            joint = lab_joint(
                result,
                name,
                material=material,
                od_mm=od_mm and float(od_mm),
                source=Path(file).name,
            )
            save_joint(Path(save), joint, replacing=replace)
    return result


def _as_dict(values: Mapping[str, Any] | None) -> dict[str, Any]:
    """Copy a mapping or a pandas Series, which has no truth value."""
    return {} if values is None else dict(values)
