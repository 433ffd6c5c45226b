"""Cases and messages as the report prints them."""

import re
from typing import Any

from beadloss.output.numbers import short

# From a leading slash to a path's last one. Names may hold spaces; the `d` of d0/d is no file.
_FOLDERS = re.compile(r"(?<![\w./)<])(?:~|\.\.?)?/(?:[^/\n:;,\"]*[^/\s]/(?!d\b))+")


def features(inputs: dict[str, Any]) -> list[str]:
    """What sets a case apart from one bead of the default profile, solved with SST."""
    words = ["no bead"] if inputs["d0_ratio"] == 1 else []
    if inputs["shape"] == "trace":
        words.append("traced")
    elif inputs["shape"] == "double-lobe":
        lobes = (("heights 1:", "lobe_height_ratio"), ("widths 1:", "lobe_width_ratio"))
        sizes = [f"{name}{inputs[key]:.3g}" for name, key in lobes if inputs[key] != 1]
        sizes.append(f"groove {inputs['groove_depth']:.3g}")
        words.append(f"double lobe ({', '.join(sizes)})")
    if inputs["d_star_ratio"] < 1:
        words.append(f"narrowed to d*/d {inputs['d_star_ratio']:.4g}")
    if inputs["residual_height"]:
        words.append(f"trimmed to {inputs['residual_height']:.3g} d")
    if inputs["second_joint"]:
        words.append(f"two joints {inputs['second_joint']:.4g} d apart")
    return words + ([] if inputs["model"] == "sst" else [inputs["model"]])


def bead_words(inputs: dict[str, Any]) -> str:
    sizes = [f"d0/d {inputs['d0_ratio']:.3g}", f"b/d {inputs['b_ratio']:.3g}"]
    if inputs["shape"] != "trace":
        sizes.append(f"rounding {inputs['rounding']:.3g}")
    sizes = [] if inputs["d0_ratio"] == 1 else sizes
    return ", ".join([*sizes, *features(inputs), f"Re {short(inputs['re'])}"])


def without_folders(text: str) -> str:
    """A report is passed on, and the folders of the machine that made it should not be.

    >>> without_folders("/home/a b/joints.csv, row 4: d0/d is 2. See /tmp/x/log for b/d.")
    'joints.csv, row 4: d0/d is 2. See log for b/d.'
    """
    return _FOLDERS.sub("", text)
