"""Cases and messages as the report prints them."""

import math
import re
from typing import Any

from beadloss.analysis.uncertainty.weld_record import WeldRecord
from beadloss.cases.settings import setting_labels
from beadloss.output.numbers import figures, short

# From a leading slash to a path's last one. Names may hold spaces; the `d` of d0/d is no file.
_FOLDERS = re.compile(r"(?<![\w./)<])(?:~|\.\.?)?/(?:[^/\n:;,\"]*[^/\s]/(?!d\b))+")


def features(inputs: dict[str, Any]) -> list[str]:
    """List how a case differs from one bead of the default profile with the default settings."""
    words = ["no bead"] if inputs["d0_ratio"] == 1 else []
    return words + setting_labels(inputs)


def describe_bead(inputs: dict[str, Any]) -> str:
    sizes = [f"d0/d {inputs['d0_ratio']:.3g}", f"b/d {inputs['b_ratio']:.3g}"]
    if inputs["shape"] != "trace":
        sizes.append(f"rounding {inputs['rounding']:.3g}")
    sizes = [] if inputs["d0_ratio"] == 1 else sizes
    return ", ".join([*sizes, *features(inputs), f"Re {short(inputs['re'])}"])


def result_text(test: WeldRecord) -> str:
    """Write a test's ζ with its 95 % limits, such as "0.125 ± 0.006" or "at most 0.08"."""
    assert test.zeta is not None
    if test.shows_only_a_limit:
        return f"at most {figures(test.line_limits[1], 2)}"
    margin = test.line_limits[1] - test.zeta if test.line else test.uncertainty * test.zeta
    digits = min(max(2 - math.floor(math.log10(test.zeta)), -math.floor(math.log10(margin))), 6)
    return f"{test.zeta:.{max(digits, 0)}f} ± {margin:.{max(digits, 0)}f}"


def without_folders(text: str) -> str:
    """Strip the folders from paths in a text, so that a shared report does not reveal them.

    >>> without_folders("/home/a b/joints.csv, row 4: d0/d is 2. See /tmp/x/log for b/d.")
    'joints.csv, row 4: d0/d is 2. See log for b/d.'
    """
    return _FOLDERS.sub("", text)
