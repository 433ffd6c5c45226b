"""`beadloss zeta` and `beadloss formula`: the correlation, with no CFD run."""

import math
import textwrap
from dataclasses import asdict
from typing import Annotated

from beadloss.cli.flags import option
from beadloss.cli.interval_options import EvidenceOptions, tested_welds
from beadloss.cli.options import BEAD, PIPE, JsonFlag, Source
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError
from beadloss.notes import assume
from beadloss.output.numbers import counted, figures
from beadloss.output.terminal import print_json

_NAMES = {
    "d0_ratio": "d0/d",
    "b_ratio": "b/d",
    "h_over_b": "h/b",
    "re": "Re",
    "rounding": "rounding",
}


def zeta(
    re: Annotated[float, option("X", "Reynolds number, on the bore and the mean velocity.", PIPE)],
    bore: Annotated[float | None, option("MM", "The bore, for sizes in millimetres.", PIPE)] = None,
    d0: Annotated[float | None, option("MM", "Smallest bore at the bead.", BEAD)] = None,
    b: Annotated[float | None, option("MM", "Bead width.", BEAD)] = None,
    d0_ratio: Annotated[float | None, option("X", "That bore over the pipe's.", BEAD)] = None,
    b_ratio: Annotated[float | None, option("X", "That width over the pipe's bore.", BEAD)] = None,
    rounding: Annotated[
        float | None, option("X", "0 (sharp) to 1: plain CFD, uncalibrated.", BEAD)
    ] = None,
    *,
    evidence: EvidenceOptions,
    as_json: JsonFlag = False,
    reading: TableOptions,
) -> None:
    """Look up ζ and its 90 % interval, calibrated on the measured joints."""
    from beadloss.analysis import estimate
    from beadloss.analysis.uncertainty.fitting import error_model
    from beadloss.analysis.uncertainty.own_evidence import with_study_welds
    from beadloss.report.intervals import print_budget

    sizes = _ratio("d0", d0_ratio, d0, bore), _ratio("b", b_ratio, b, bore)
    source, tested = evidence.source, tested_welds(reading.files(*evidence.measured or ())) or ()
    found = estimate.zeta(*sizes, re, rounding, source=source, measured=tested, bore_mm=bore)
    correlation = error_model(source, for_lookup=False).correlation
    if as_json:
        extras = {"advice": str(found.advice()), "fitted_to": correlation.fitted_to}
        print_json(asdict(found) | extras)
        return
    basis = "" if rounding is None else f"  (plain CFD at rounding {rounding:g})"
    print(f"ζ = {figures(found.zeta)}{basis}")
    used = with_study_welds(source, tested, plain_cfd=rounding is not None)
    welds = sum(each.tested_welds for each in used)
    support = (
        f"with {counted(welds, 'tested weld')}, {found.tested_welds} of this size"
        if welds
        else f"typical error {100 * found.typical_error:.0f} %"
    )
    print(f"90 % interval {figures(found.low, 2)} to {figures(found.high, 2)}; {support}")
    if found.outside_measured:
        print(f"Outside the measured range, which is {_ranges(correlation.measured)}.")
    if found.outside_cfd:
        print(f"Outside the CFD range, which is {_ranges(correlation.surface.extent)}.")
    if evidence.budget:
        print_budget(found.budget)
    print(found.advice())


def formula(source: Source = None, as_json: JsonFlag = False) -> None:
    """Print a short formula for the calibrated ζ, as text, Python and Excel."""
    from beadloss.analysis.correlation.fitted import warn_of_settings
    from beadloss.analysis.uncertainty.fitting import error_model, state_study
    from beadloss.analysis.uncertainty.study_source import study_welds

    model = error_model(source, for_lookup=False)
    correlation = model.correlation
    if (short := correlation.formula) is None:
        raise InputError(
            f"{source} has no formula. That takes cases over a range of d0/d, b/d and Re, whose "
            f"roundings reach the effective one, {correlation.measured.rounding:g}."
        )
    warn_of_settings(correlation, source)
    if source is not None:
        state_study(model, source)
        if study_welds(source):
            assume(
                "The formula leaves out the study's own welds, which count by pipe size. "
                "`zeta` and `table` take them in."
            )
    forms = {form: short.written(form) for form in ("text", "python", "excel")}
    factor = model.measured_factor()
    if as_json:
        errors = {"typical_error": correlation.typical_error, "interval_factor": factor}
        print_json(forms | asdict(short) | errors | {"fitted_to": correlation.fitted_to})
        return
    print(f"{forms['text']}\n\nPython:\n{textwrap.indent(forms['python'], '  ')}")
    print(f"Excel, with d0/d in A2, b/d in B2 and Re in C2:\n  {forms['excel']}\n")
    print(f"Range: {_ranges(short)}, where h = (d - d0)/2.")
    print(
        f"In that range the formula is within {100 * short.worst_error:.1f} % of the "
        f"calibrated correlation (median {100 * short.median_error:.1f} %).\n"
        "The correlation's median error on measured joints is "
        f"{100 * correlation.typical_error:.0f} %. "
        f"In the measured range, the 90 % interval is a factor of {factor:.1f} either way."
    )


def _ranges(limits: object) -> str:
    spans = {
        _NAMES[k]: v for k, v in vars(limits).items() if k in _NAMES and not isinstance(v, float)
    }
    text = ", ".join(f"{name} {low:.3g} to {high:.3g}" for name, (low, high) in spans.items())
    return text.replace("e+0", "e")


def _ratio(name: str, given: float | None, mm: float | None, bore: float | None) -> float:
    """Read a size over the bore from `--NAME-ratio`, or from `--NAME` and `--bore`."""
    if (given is None) == (mm is None):
        raise InputError(f"Give either --{name}-ratio, or --{name} with --bore in millimetres.")
    if mm is None:
        return given or 0.0
    if bore is None:
        raise InputError(f"--{name} is in millimetres, so it needs --bore too.")
    for option_name, value in (("bore", bore), (name, mm)):
        if not 0 < value < math.inf:
            raise InputError(f"--{option_name} must be a finite number above 0, not {value:g}.")
    if name == "d0" and mm >= bore:
        raise InputError(f"d0 ({mm:g} mm) must be smaller than the bore ({bore:g} mm).")
    return mm / bore
