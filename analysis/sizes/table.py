"""ζ, its interval and the equivalent length for a list of pipe sizes."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields

from beadloss.analysis.sizes.request import SizedBead, same_wall
from beadloss.analysis.uncertainty.interval import PARTS, JointLoss
from beadloss.analysis.uncertainty.model import ErrorModel, error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.welds import Welds
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.lines.losses import equivalent_length
from beadloss.notes import KINDS, Noted


@dataclass(frozen=True)
class SizeRow(Noted):
    """The joint of one pipe size.

    Attributes
    ----------
    material : str
    od_mm, wall_mm, d_mm, sdr : float
        The outside diameter, the least wall, the bore, and the first over the second.
    dn, ips, dips : float or None
        The flange size, and the nominal inches in those series.
    bead : str
        Where the bead's sizes come from: `rule`, `given`, or `mixed` if one was given.
    height_mm, b_mm, d0_ratio, b_ratio : float
        The bead's height and width, and its smallest bore and width over the pipe's bore.
    re : float
    zeta, low, high : float
        The loss coefficient between the laboratory's taps, and the limits of 90 % of welds.
    zeta_whole : float
        The whole loss, which lines and networks use.
    equivalent_length_m : float
        The length of smooth pipe that loses as much as one joint.
    extrapolated, outside_walls, outside_measured, outside_cfd : bool
        Whether the row is outside any range, and which: the measured walls, beads or CFD cases.
    measured_joint, measured_zeta : optional
        The name and ζ of the published weld of this size and material, if there is one.
    tested_welds : int
        How many of your tested welds are of this size.
    budget : dict
        Each part of the interval, as a 90 % half-width in ln ζ.
    advice : str
        Which measurement would narrow the interval most.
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

    @property
    def outside(self) -> list[str]:
        return [key for key in ("walls", "measured", "cfd") if getattr(self, f"outside_{key}")]


def size_table(rows: Sequence[SizedBead], model: ErrorModel, tested: Welds = ()) -> list[SizeRow]:
    return [size_row(row, joint_loss(model, row.size, row.bead, row.re, tested)) for row in rows]


def table_cells(table: Sequence[SizeRow]) -> tuple[list[str], list[list[object]]]:
    """The header and the rows, as `write_table` takes them, with a column for each budget part."""
    plain = [each.name for each in fields(SizeRow) if each.name not in ("budget", *KINDS)]
    rows = [
        [*map(asdict(row).get, plain), *row.budget.values(), row.warnings, row.assumptions]
        for row in table
    ]
    return [*plain, *(f"budget_{name}" for name in PARTS), *KINDS], rows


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
        zeta_whole=joint.zeta * joint.whole_share,
        tested_welds=joint.tested,
        advice=str(joint.advice) if joint.zeta > 0 else "",
        budget=joint.budget,
    )
