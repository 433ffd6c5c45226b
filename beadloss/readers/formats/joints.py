"""Tables of measured joints."""

import math
from collections.abc import Mapping

from beadloss.errors import InputError
from beadloss.readers.measured_joint import DEFAULT_UNCERTAINTY, Joint
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table import DataTable, read_table
from beadloss.readers.tables.table_file import TablePath


def _of_pipe(*names: str) -> tuple[str, ...]:
    return (*names, *(f"pipe {name}" for name in names))


def _of_bead(size: str) -> tuple[str, ...]:
    sides = ("", "inner ", "internal ", "inside ")
    return tuple(f"{side}{bead}{size}" for side in sides for bead in ("bead ", ""))


OD = Column(
    "od", _of_pipe("outer diameter", "outside diameter", "OD"), "mm", required=False, largest=5000
)
WALL = Column("wall", _of_pipe("wall thickness", "wall"), "mm", required=False, largest=500)
SDR = Column("sdr", _of_pipe("DR", "SDR"), required=False, largest=100)
D0 = Column("d0", ("bead bore", "throat"), "mm", largest=5000)
HEIGHT = Column("height", ("h", *_of_bead("height")), "mm", required=False, largest=500)
WIDTH = Column("b", _of_bead("width"), "mm", largest=500)
JOINT_COLUMNS = (
    Column("joint", ("name", "joint name", "specimen"), text=True),
    Column("d", _of_pipe("bore", "inner diameter", "inside diameter"), "mm", largest=5000),
    D0,
    WIDTH,
    Column("zeta", ("loss coefficient", "K", "ξ"), largest=500),
    Column("re_min", ("re from", "reynolds min"), required=False),
    Column("re_max", ("re to", "reynolds max"), required=False),
    Column("re", ("reynolds", "reynolds number"), required=False),
    Column("uncertainty", ("relative uncertainty",), "fraction", required=False, largest=1),
    Column("material", text=True, required=False),
    OD,
    WALL,
    Column("d_star", unit="mm", required=False, largest=5000),
    Column("source", text=True, required=False),
    Column("line_joints", required=False),
)


def read_joints(path: TablePath) -> list[Joint]:
    """Joints from a table with `joint, d_mm, d0_mm, b_mm, zeta` and `re_min, re_max` or `re`.

    Optional: `uncertainty`, `material`, `od_mm`, `wall_mm`, `d_star_mm` and `source`.
    """
    table = read_table(path, JOINT_COLUMNS)
    screen, joints = Screen(table), []
    is_line = table.filled("line_joints")
    screen.leave_out(is_line, None, "a tested line, and not one weld that CFD could solve")
    rows: dict[str, int] = {}
    for index in screen.entries:
        joint, row = _joint(table, index), table.rows[index]
        check_joint(joint, table.place(index))
        first = rows.setdefault(joint.name.casefold(), row)
        if first != row:
            raise InputError(
                f"{table.place(index)}: the name {quoted(joint.name)} is already used in row "
                f"{first}. Give each specimen its own name."
            )
        joints.append(joint)
    return joints


def check_joint(joint: Joint, place: str) -> None:
    """Refuse a joint that cannot exist."""
    sizes = {
        "the bore": joint.bore_mm,
        "d0": joint.d0_mm,
        "b": joint.b_mm,
        "zeta": joint.zeta,
        "Re": joint.re_min,
        "od": joint.od_mm,
        "wall": joint.wall_mm,
        "d_star": joint.d_star_mm,
    }
    for name, value in sizes.items():
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{place}: {name} ({value:g}) must be above 0. Correct it.")
    if joint.d0_mm >= joint.bore_mm:
        is_outside = joint.od_mm is not None and joint.d0_mm > joint.od_mm
        cause = "Was it measured over the outer bead?" if is_outside else "Are the columns swapped?"
        raise InputError(
            f"{place}: d0 ({joint.d0_mm:g} mm) must be smaller than the bore "
            f"({joint.bore_mm:g} mm). {cause}"
        )
    if joint.d0_ratio < 0.2:
        raise InputError(
            f"{place}: d0 ({joint.d0_mm:g} mm) would all but close the bore ({joint.bore_mm:g} "
            "mm). Give the smallest bore at the bead, not the bead's height or a ratio."
        )
    if joint.re_min > joint.re_max:
        raise InputError(
            f"{place}: re_min ({joint.re_min:g}) is above re_max ({joint.re_max:g}). "
            "Are the columns swapped?"
        )
    if joint.re_min < 1000:
        raise InputError(
            f"{place}: Re {joint.re_min:g} is far below turbulent flow. Write it in full and "
            "with no thousands mark, such as 50000."
        )
    if not 0 < joint.uncertainty < 1:
        raise InputError(
            f"{place}: the uncertainty ({joint.uncertainty:g}) is relative and must lie between "
            "0 and 1. Write 0.2 or 20 % for a fifth of ζ."
        )


def reynolds_range(
    numbers: Mapping[str, float], place: str, default: float | None = None
) -> tuple[float, float]:
    """Return a row's least and greatest Re. `default` stands for both if it gives none."""
    keys = ("re_min", "re_max") if numbers.keys() & {"re_min", "re_max"} else ("re", "re")
    low, high = map(({"re": default} | dict(numbers)).get, keys)
    if low is None or high is None:
        raise InputError(
            f"{place}: no complete Reynolds number. Give both re_min and re_max, or a single re."
        )
    return low, high


def _joint(table: DataTable, index: int) -> Joint:
    number = {
        name: float(values[index])
        for name, values in table.numbers.items()
        if not math.isnan(values[index])
    }
    text = {name: values[index] for name, values in table.texts.items()}
    re_min, re_max = reynolds_range(number, table.place(index))
    return Joint(
        name=text["joint"],
        bore_mm=number["d"],
        d0_mm=number["d0"],
        b_mm=number["b"],
        zeta=number["zeta"],
        re_min=re_min,
        re_max=re_max,
        uncertainty=number.get("uncertainty", DEFAULT_UNCERTAINTY),
        material=text.get("material", ""),
        od_mm=number.get("od"),
        wall_mm=number.get("wall"),
        d_star_mm=number.get("d_star"),
        source=text.get("source", ""),
    )
