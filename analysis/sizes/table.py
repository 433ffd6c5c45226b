"""ζ, its interval and the equivalent length for a list of pipe sizes."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from beadloss.analysis.plans.forecast import Forecast
from beadloss.analysis.sizes.own_beads import same_wall
from beadloss.analysis.sizes.request import SizedBead
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.interval import JointLoss, total
from beadloss.analysis.uncertainty.model import ErrorModel
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.analysis.uncertainty.whole_loss import whole_loss
from beadloss.constants import TAP_SPAN_BORES
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.lines.losses import effective_values, equivalent_length
from beadloss.hydraulics.lines.segment import PLASTIC_ROUGHNESS_MM
from beadloss.notes import KINDS, Noted, warn

if TYPE_CHECKING:
    import pandas

# So many joints that their scatter from weld to weld averages out.
_LONG_LINE = 10_000


@dataclass(frozen=True)
class SizeRow(Noted):
    """The joint of one pipe size.

    Attributes
    ----------
    material : str
        PE or PP.
    od_mm, wall_mm, d_mm, sdr : float
        The outside diameter, the least wall, the bore, and the first over the second.
    dn, ips, dips : float or None
        The flange size, and the nominal inches in those series.
    bead : str
        Where the bead's sizes come from: `rule`, `given`, or `mixed` if one was given.
    height_mm, b_mm, d0_ratio, b_ratio : float
        The bead's height and width, and its smallest bore and width over the pipe's bore.
    re : float
        The Reynolds number, on the bore and the mean velocity.
    zeta, low, high : float
        The loss coefficient between the laboratory's taps, and the limits of 90 % of welds.
    zeta_whole : float
        The whole loss, which lines and networks use.
    equivalent_length_m : float
        The length of smooth pipe that loses as much as one joint.
    extrapolated, outside_walls, outside_measured, outside_cfd : bool
        Whether the row is outside any range, and which: the measured walls, beads or CFD cases.
    measured_joint, measured_zeta : str and float, or None
        The name and ζ of the published weld of this size and material, if there is one.
    tested_welds : int
        How many of your tested welds are of this size, those of tested lines included.
    budget : dict
        Each part of the interval, as a 90 % half-width in ln ζ.
    advice : str
        Which measurement would narrow the interval most.
    effective_c, effective_roughness_mm : float or None
        With a spacing, the Hazen-Williams C and the roughness of a plain pipe that loses as much
        as a long line of this size with its joints.
    effective_c_low, effective_c_high, effective_roughness_low_mm, effective_roughness_high_mm
        Their 90 % intervals.
    measured_beads : int
        How many of your measured beads are of this size. ζ weighs them with the rule's bead.
    zeta_cfd : float or None
        In a study's table, the solver's own ζ for this row's bead, before any evidence.
    """

    material: str
    sdr: float
    ips: float | None
    od_mm: float
    wall_mm: float
    d_mm: float
    bead: str
    height_mm: float
    b_mm: float
    d0_ratio: float
    b_ratio: float
    re: float
    zeta: float
    low: float
    high: float
    equivalent_length_m: float
    extrapolated: bool
    outside_walls: bool
    outside_measured: bool
    outside_cfd: bool
    measured_joint: str | None
    measured_zeta: float | None
    dn: int | None
    dips: float | None
    zeta_whole: float
    tested_welds: int
    advice: str
    budget: dict[str, float] = field(hash=False)
    effective_c: float | None = None
    effective_c_low: float | None = None
    effective_c_high: float | None = None
    effective_roughness_mm: float | None = None
    effective_roughness_low_mm: float | None = None
    effective_roughness_high_mm: float | None = None
    measured_beads: int = 0
    zeta_cfd: float | None = field(default=None, kw_only=True)

    @property
    def outside(self) -> list[str]:
        return [key for key in ("walls", "measured", "cfd") if getattr(self, f"outside_{key}")]


class SizeTable(list[SizeRow]):
    """A list of `SizeRow` that converts to a pandas table."""

    def to_frame(self) -> "pandas.DataFrame":
        """Return the rows as a pandas table, with the figures that `table --out` writes."""
        import pandas

        return pandas.DataFrame(table_records(self))


def size_table(rows: Sequence[SizedBead], model: ErrorModel, tested: Welds = ()) -> list[SizeRow]:
    return [size_row(row, joint_loss(model, row.size, row.bead, row.re, tested)) for row in rows]


def table_records(table: Sequence[SizeRow]) -> list[dict[str, Any]]:
    """The rows for a file: with a column for each budget part, and no unasked effective values."""
    spaced = any(row.effective_c for row in table)
    records = []
    for row in table:
        values = asdict(row)
        budget = {f"budget_{name}": part for name, part in values.pop("budget").items()}
        notes = {kind: values.pop(kind) for kind in KINDS}
        effective = {key: values.pop(key) for key in list(values) if key.startswith("effective_")}
        beads = {"measured_beads": values.pop("measured_beads")}
        solver = {} if (zeta_cfd := values.pop("zeta_cfd")) is None else {"zeta_cfd": zeta_cfd}
        records.append(values | budget | (effective if spaced else {}) | notes | beads | solver)
    return records


def table_cells(table: Sequence[SizeRow]) -> tuple[list[str], list[list[object]]]:
    """The header and the rows, as `write_table` takes them."""
    records = table_records(table)
    return list(records[0]), [list(record.values()) for record in records]


def size_row(row: SizedBead, joint: JointLoss) -> SizeRow:
    size, bore = row.size, row.size.d_mm / 1e3
    measured = next(
        (
            each
            for each, _ in error_model().evidence
            if (each.material, each.od_mm) == (row.material, size.od_mm)
            and same_wall(each.wall_mm or 0, size.wall_mm)
        ),
        None,
    )
    return SizeRow(
        material=row.material,
        sdr=size.sdr,
        ips=size.ips,
        od_mm=size.od_mm,
        wall_mm=size.wall_mm,
        d_mm=size.d_mm,
        bead=row.bead.origin,
        height_mm=row.bead.height_mm,
        b_mm=row.bead.b_mm,
        d0_ratio=row.d0_ratio,
        b_ratio=row.b_ratio,
        re=row.re,
        zeta=joint.zeta,
        low=joint.low,
        high=joint.high,
        equivalent_length_m=equivalent_length(
            joint.zeta, bore, friction_factor("prandtl", row.re, bore=bore)
        ),
        extrapolated=bool(joint.outside),
        outside_walls="walls" in joint.outside,
        outside_measured="measured" in joint.outside,
        outside_cfd="cfd" in joint.outside,
        measured_joint=measured.name if measured else None,
        measured_zeta=measured.zeta if measured else None,
        dn=size.dn,
        dips=size.dips,
        zeta_whole=joint.as_in_a_line(0.0).zeta,
        tested_welds=joint.tested,
        advice=Forecast([(joint, 1, 1.0)], None, row.spacing_m).sentence()
        if joint.zeta > 0
        else "",
        budget=joint.budget,
        measured_beads=joint.measured_beads,
        **_plain_pipe(row, joint),
    )


def _plain_pipe(row: SizedBead, joint: JointLoss) -> dict[str, Any]:
    if not (row.spacing_m and joint.zeta > 0):
        return {}
    bore = row.size.d_mm / 1e3
    if row.spacing_m < TAP_SPAN_BORES * bore:
        warn(
            f"In the largest sizes the joints are under {TAP_SPAN_BORES} pipe diameters apart, "
            "so their losses may not add up."
        )
    error = whole_loss().error ** 2 if joint.whole_share != 1 else 0.0
    mean = total([(joint.as_in_a_line(error), _LONG_LINE, 1 / _LONG_LINE)])
    friction = friction_factor("colebrook", row.re, bore=bore, roughness=PLASTIC_ROUGHNESS_MM / 1e3)
    factors = [friction + zeta * bore / row.spacing_m for zeta in (mean.value, mean.low, mean.high)]
    return effective_values(factors, row.re, bore=bore, velocity=row.velocity)
