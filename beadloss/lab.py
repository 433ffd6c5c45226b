"""A test rig's log to ζ, with its plot and its row in a table of joints."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from beadloss.analysis.lab.reduction import LabResult, reduce_log
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.lab.saved_joint import lab_joint, save_joint
from beadloss.errors import InputError, named
from beadloss.notes import with_notes
from beadloss.readers.formats.readings.log import LogOptions


@with_notes
def reduce_readings(
    path: str | Path,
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
) -> LabResult:
    """ζ of the joint in `rig`, from a table of flow, Δp12, Δp23 and temperature.

    By channel (`flow`, `dp12`, `dp23`, `temperature`, `volume`, `time`, `p1`, `p2`, `p3`),
    `columns` gives the file's own title or the column's number, `units` a unit that the file lacks,
    `ranges` the sensor's range ("0:16 kPa") and `signals` its output over that range ("0:10 V").
    `temperature_c` replaces that column, and `manometer_density` [kg/m³] is that of a U-tube's
    liquid. `where` ({"Specimen": "W1"}) and `rows` ("2-13") choose rows; `skip_unreadable` leaves
    out those with a cell that is no number. All that is left out unasked is in the warnings.

    If the rig has the bead's sizes, the result is compared with the prediction, which `source`, a
    results folder, may supply. `plot` is drawn; with `force` it may replace a foreign file. `save`
    adds the joint to a table of joints, with its `name`, `material` and `od_mm`.
    """
    path = Path(path)
    if save and rig.d0_mm is None:
        raise InputError(
            f"{named('save')} needs the sizes of the bead. "
            f"Give {named('d0_mm')} and {named('b_mm')}.",
            field="save",
        )
    options = LogOptions(
        columns=columns or {},
        units=units or {},
        ranges=ranges or {},
        signals=signals or {},
        where=where or {},
        rows=rows,
        skip_unreadable=skip_unreadable,
        decimal=decimal,
        sheet=sheet,
        temperature_c=temperature_c,
        manometer_density=manometer_density,
    )
    result = reduce_log(path, rig, options, source)
    name = " ".join([path.stem, *map(str, options.where.values())]) if name is None else name
    if plot:
        from beadloss.report.figures.lab import lab_figure
        from beadloss.report.figures.style import save_figure

        save_figure(lab_figure(result, name), Path(plot), force=force)
    if save:
        joint = lab_joint(result, name, material=material, od_mm=od_mm, source=path.name)
        save_joint(Path(save), joint)
    return result
