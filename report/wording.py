"""Numbers, cases and messages as the report prints them. A missing number is an empty text."""

import math
import re
from typing import Any

from beadloss.analysis.verification import percent

# From a leading slash to a path's last one. Names may hold spaces; the `d` of d0/d is no file.
_FOLDERS = re.compile(r"(?<![\w./)<])(?:~|\.\.?)?/(?:[^/\n:;,\"]*[^/\s]/(?!d\b))+")


def significant(value: float | None, digits: int = 3) -> str:
    """
    >>> significant(0.5), significant(-12.345), significant(1234.5), significant(3e-7, 2)
    ('0.500', '−12.3', '1234', '3.0e−7')
    """
    if value is None or not math.isfinite(value):
        return ""
    text = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:#.{digits}g}"
    return text.replace(".e", "e").rstrip(".").replace("e-0", "e-").replace("-", "−")


def short(value: float) -> str:
    """An input, with no trailing zeros.

    >>> short(0.85), short(500), short(4.6e5)
    ('0.85', '500', '4.6e5')
    """
    if value < 1e4:
        return f"{value:.4g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def span(limits: tuple[float, float]) -> str:
    low, high = (short(float(f"{each:.3g}")) for each in limits)
    return low if low == high else f"{low} to {high}"


def share(value: float | None, digits: int = 1, signed: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return ""
    return typeset(percent(value, digits, signed=signed))


def typeset(text: str) -> str:
    """The terminal's text with true minus signs, and no line break inside 5 % or |ζ|."""
    text = re.sub(r"(?<!\w)-(?=\d)", "−", text).replace(" %", "\N{NBSP}%").replace("`", "")
    return text.replace("|ζ", "|\N{WORD JOINER}ζ")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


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
