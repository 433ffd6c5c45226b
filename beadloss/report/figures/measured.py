"""The measured joints against the CFD and the predictions."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from beadloss.analysis.validation.joints import CLOSE_ERROR, JointVerdict
from beadloss.report.figures.style import (
    BLACK,
    BLUE,
    GREY,
    SKY,
    VERMILION,
    ZETA,
    Picture,
    new_chart,
    plain_log_ticks,
    plain_text,
)

MOST_NAMED = 30

_RANGE_LABEL = "CFD, rounding 0 to 1"
_NAME_POINTS = 8.5


def parity_charts(joints: list[JointVerdict]) -> list[Picture]:
    """Draw predicted against measured ζ, as an SVG and a PNG. Empty if nothing was predicted."""
    joints = [joint for joint in joints if joint.predicted]
    if not joints:
        return []
    figure, axes = new_chart(
        "measured ζ [–]", "leave-one-out prediction of ζ [–]", height=4.45, left=0.82
    )
    measured, predicted, low, high = np.array(
        [(j.measured, j.predicted, j.cfd_low, j.cfd_high) for j in joints], dtype=float
    ).T
    values = np.concatenate([measured, predicted, low, high])
    ends = np.array([values[values > 0].min() / 1.15, values[values > 0].max() * 1.15])
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
    band = ends * (1 - CLOSE_ERROR), ends * (1 + CLOSE_ERROR)
    axes.fill_between(ends, *band, color=GREY, alpha=0.18, linewidth=0, label="±20 %")
    axes.plot(ends, ends, color=GREY, linewidth=0.9)
    axes.vlines(measured, low, high, color=SKY, linewidth=2, label=_RANGE_LABEL)
    close = np.abs(predicted / measured - 1) <= CLOSE_ERROR
    for chosen, colour, marker, label in (
        (close, BLUE, "o", "within ±20 %"),
        (~close, VERMILION, "D", "outside ±20 %"),
    ):
        if chosen.any():
            points = measured[chosen], predicted[chosen]
            axes.plot(*points, marker, color=colour, markeredgecolor="white", ms=7, label=label)
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis)
    axes.legend(loc="upper left")
    if len(joints) <= MOST_NAMED:
        _name_points(axes, joints)
    subject = "Predicted against measured ζ"
    return [Picture.of(figure, f"measured.{kind}", subject) for kind in ("svg", "png")]


def range_chart(
    joints: list[JointVerdict],
    name: str = "joints.svg",
    subject: str = "Each joint's measured ζ and its CFD range",
) -> Picture:
    """Draw each joint's measured ζ and CFD range. Among very many, only those that differ most."""
    if len(joints) > MOST_NAMED:
        joints = sorted(joints, key=lambda j: (j.in_band, -abs(j.error or 0)))[:MOST_NAMED]
    names = [_label(joint) for joint in joints]
    figure, axes = new_chart(
        ZETA,
        "",
        height=max(1.5 + len(joints) / 3, 2.0),
        left=0.3 + 0.095 * max(map(len, names)),
        top=0.55,
    )
    rows = np.arange(len(joints))
    measured, uncertainty, low, high, predicted = np.array(
        [(j.measured, j.uncertainty, j.cfd_low, j.cfd_high, j.predicted) for j in joints], float
    ).T
    axes.hlines(rows, low, high, color=SKY, linewidth=11, label=_RANGE_LABEL)
    axes.errorbar(
        measured,
        rows,
        xerr=measured * uncertainty,
        fmt="s",
        color=BLACK,
        ms=4.5,
        capsize=3,
        linewidth=1,
        label="measured",
    )
    if np.isfinite(predicted).any():
        axes.plot(predicted, rows, "o", color=BLUE, mec="white", ms=7, zorder=4, label="predicted")
    axes.set_yticks(rows, names)
    for tick, joint in zip(axes.get_yticklabels(), joints, strict=True):
        if not joint.in_band:
            tick.set(color=VERMILION, fontweight="bold")
    axes.set(ylim=(len(joints) - 0.4, -0.6), xlim=(0, None))
    figure.legend(loc="upper center", ncols=3, columnspacing=1.2, handlelength=1.4)
    return Picture.of(figure, name, subject)


def _label(joint: JointVerdict) -> str:
    name = joint.joint
    return plain_text(name if len(name) <= 18 else f"{name[:10]}…{name[-7:]}")


def _name_points(axes: Axes, joints: list[JointVerdict]) -> None:
    """Put each name where it covers least, and level with its point unless that is crowded."""
    scale = 72 / axes.figure.dpi

    def at(joint: JointVerdict, zeta: float | None) -> tuple[float, float]:
        x, y = axes.transData.transform((joint.measured, max(zeta or joint.measured, 1e-9)))
        return x * scale, y * scale

    points = [at(joint, joint.predicted) for joint in joints]
    taken = [Bbox.from_bounds(x - 5, y - 5, 10, 10) for x, y in points]
    taken += [Bbox([at(j, j.cfd_low), at(j, j.cfd_high)]).padded(1.2) for j in joints]
    frame = Bbox(axes.bbox.get_points() * scale)
    for joint, (x, y) in zip(joints, points, strict=True):
        width, height = 0.66 * _NAME_POINTS * len(_label(joint)), _NAME_POINTS + 1
        places = [
            (Bbox.from_bounds(x + left, y + rise - height / 2, width, height), left > 0, rise)
            for rise in (0, 8, -8, 14, -14)
            for left in (6, -6 - width)
        ]
        box, right, rise = min(
            places,
            key=lambda p: 4 * abs(p[2]) + _covered(p[0], taken) - _covered(p[0], [frame]),
        )
        taken.append(box)
        axes.annotate(
            _label(joint),
            (joint.measured, joint.predicted or 0),
            (6 if right else -6, rise),
            textcoords="offset points",
            ha="left" if right else "right",
            va="center",
            fontsize=_NAME_POINTS,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.6},
        )


def _covered(box: Bbox, others: list[Bbox]) -> int:
    common = (Bbox.intersection(box, other) for other in others)
    return round(sum(each.width * each.height for each in common if each))
