"""ζ, its interval and the equivalent length for a list of pipe sizes."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields

from beadloss.analysis.measured import published_joints
from beadloss.analysis.sizes.beads import Estimator, bead_zetas
from beadloss.analysis.sizes.request import SizedBead, same_wall
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.lines.losses import JointZeta, equivalent_length
from beadloss.readers.formats.joints import Joint


@dataclass(frozen=True)
class SizeRow:
    """`low` and `high` bound 90 % of welds. `bead` is `rule`, `given` or `mixed`.

    `extrapolated` is true if any of the three `outside_` flags is.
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


def size_table(
    rows: Sequence[SizedBead], estimate: Estimator, *, sensitivity: Estimator | None = None
) -> list[SizeRow]:
    """`estimate(d0_ratio, b_ratio, re)` gets arrays with one entry for each row, in order.

    Widening the interval for an estimated bead needs ζ at other bead sizes too. Where `estimate`
    knows only the rows' own beads, as solved cases do, pass the correlation as `sensitivity`.
    """
    if not rows:
        return []
    zetas = bead_zetas([row.bead for row in rows], [row.re for row in rows], estimate, sensitivity)
    joints = published_joints()
    return [_row(row, zeta, joints) for row, zeta in zip(rows, zetas, strict=True)]


def table_cells(table: Sequence[SizeRow]) -> tuple[list[str], list[tuple[object, ...]]]:
    """The header and the rows, as `write_table` takes them."""
    return [field.name for field in fields(SizeRow)], [astuple(row) for row in table]


def _row(row: SizedBead, zeta: JointZeta, joints: Sequence[Joint]) -> SizeRow:
    size, bore = row.size, row.size.d_mm / 1e3
    measured = next(
        (
            joint
            for joint in joints
            if (joint.material, joint.od_mm) == (row.material, size.od_mm)
            and same_wall(joint.wall_mm or 0, size.wall_mm)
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
        zeta=zeta.zeta,
        low=zeta.low,
        high=zeta.high,
        equivalent_length_m=equivalent_length(
            zeta.zeta, bore, friction_factor("prandtl", row.re, bore=bore)
        ),
        extrapolated=bool(zeta.outside),
        outside_walls="walls" in zeta.outside,
        outside_measured="measured" in zeta.outside,
        outside_cfd="cfd" in zeta.outside,
        measured_joint=measured.name if measured else None,
        measured_zeta=measured.zeta if measured else None,
    )
