"""Every setting of a case: the bead's, the flow's and the pipe's. It loads no heavy library."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from typing import Any

from beadloss.cases.models import ModelName
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.levels import Level
from beadloss.geometry.setting import check_limits, declared, setting


@dataclass(frozen=True)
class PipeSetup:
    """Where the taps and the pipe's ends are, in pipe diameters, and the mesh's sectors."""

    upstream_tap: float = setting(
        5.0,
        "From the upstream tap to the bead, in pipe diameters.",
        label="upstream tap {:g} d",
        limits=(1, 100),
    )
    downstream_tap: float = setting(
        10.0,
        "From the bead to the downstream tap, in pipe diameters.",
        label="downstream tap {:g} d",
        limits=(1, 200),
    )
    inlet_margin: float = setting(
        2.0,
        "From the inlet to the upstream tap, in pipe diameters.",
        label="inlet margin {:g} d",
        limits=(1, 100),
    )
    outlet_margin: float = setting(
        3.0,
        "From the downstream tap to the outlet, in pipe diameters.",
        label="outlet margin {:g} d",
        limits=(1, 100),
    )
    wedge_degrees: float = setting(
        2.0, "The angle of the mesh's wedge.", label="wedge {:g}°", limits=(0.5, 5)
    )
    sectors: int = setting(
        12,
        "Cells round the half pipe of an offset or uneven joint.",
        label="{} sectors",
        limits=(4, 96),
        study_wide=False,
        metavar="N",
    )

    def __post_init__(self) -> None:
        check_limits(self)


@dataclass(frozen=True)
class CaseSettings:
    bead: Bead
    re: float = setting(
        help="Reynolds number, on the bore and the mean velocity.", study_wide=False
    )
    level: Level = setting("medium", "The mesh level.")
    model: ModelName = setting("sst", "The turbulence model.", label="{}")
    setup: PipeSetup = field(default_factory=PipeSetup)


SETTINGS = declared(Bead) | declared(CaseSettings) | declared(PipeSetup)
DEFAULTS = {name: each.default for name, each in SETTINGS.items() if each.default is not MISSING}


def non_default_settings(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Pick out the settings that have a label and are not at their default.

    >>> non_default_settings({"d0_ratio": 0.8, "model": "sst", "downstream_tap": 50})
    {'downstream_tap': 50}
    """
    return {
        name: inputs[name]
        for name, usual in DEFAULTS.items()
        if SETTINGS[name].label and inputs.get(name, usual) != usual
    }


def for_shape(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Drop the settings that belong to another shape of bead."""
    shapes = ("", settings.get("shape"))
    return {name: v for name, v in settings.items() if SETTINGS[name].only_for_shape in shapes}


def setting_labels(inputs: Mapping[str, Any]) -> list[str]:
    """Describe each setting that is not at its default. The mesh level has no label.

    >>> setting_labels({"model": "k-omega", "downstream_tap": 50, "level": "coarse"})
    ['k-omega', 'downstream tap 50 d']
    """
    return [
        SETTINGS[name].label.format(value) for name, value in non_default_settings(inputs).items()
    ]


def describe(inputs: dict[str, Any]) -> str:
    """Describe a case in a few words, with every setting that is not the default.

    >>> describe({"d0_ratio": 0.85, "b_ratio": 0.1, "rounding": 0, "re": 1e5, "level": "fine"})
    'd0/d 0.85, b/d 0.1, rounding 0, Re 100000, fine'
    >>> describe({"d0_ratio": 1, "b_ratio": 0, "re": 1e5, "level": "fine", "downstream_tap": 50})
    'no bead, Re 100000, fine, downstream_tap 50'
    """
    words = [f"d0/d {inputs['d0_ratio']:.4g}", f"b/d {inputs['b_ratio']:.4g}"]
    if inputs["d0_ratio"] == 1:
        words = ["no bead"]
    elif inputs.get("shape") != "trace":
        words.append(f"rounding {inputs['rounding']:.3g}")
    words += [f"Re {inputs['re']:.0f}", inputs["level"]]
    words += [
        v if isinstance(v, str) else f"{key} {v:.4g}"
        for key, v in non_default_settings(inputs).items()
    ]
    return ", ".join(words)
