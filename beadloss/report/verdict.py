"""How a study ended: the closing summary, and the exit code."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from beadloss.analysis.literature.references import compare_study
from beadloss.analysis.results.campaign import ReducedTest
from beadloss.analysis.results.file_names import DATASHEET_NAME, REPORT_NAME, SIZES_NAME, WELDS_NAME
from beadloss.analysis.results.study_results import Results
from beadloss.analysis.sizes.solved import design_values
from beadloss.analysis.uncertainty.records import record_of
from beadloss.analysis.validation.gate import Validation, read_validation
from beadloss.cases.settings import describe
from beadloss.notes import repeat
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_json, print_table
from beadloss.readers.tables.sheet import quoted
from beadloss.report.comparisons import print_literature
from beadloss.report.intervals import print_sizes
from beadloss.report.wording import result_text

_LISTED = 20


def print_outcome(results: Results, *, as_json: bool = False) -> int:
    """Print a finished study's summary, and return the exit code."""
    validation, values = read_validation(results.folder), design_values(results)
    repeat(values)
    if as_json:
        print_json(summary(results, validation))
    else:
        if results.tests:
            _print_tests(results.tests)
        if validation:
            print_validation(validation)
        if results.design.literature:
            print_literature(compare_study(results))
        elif not validation and len(results.cases) <= _LISTED and not _only_sizes(results):
            _print_cases(results)
        if results.design.sizes:
            print_sizes(values.rows)
            print()
        print_state(results)
        if values.welds:
            print(f"Table of welds: {results.folder / WELDS_NAME}")
        if results.design.sizes:
            print(f"Table of sizes: {results.folder / SIZES_NAME}")
            print(f"Data sheet: {results.folder / DATASHEET_NAME}")
        print(f"Report: {results.folder / REPORT_NAME}")
    return exit_code(results, validation)


def exit_code(results: Results, validation: Validation | None) -> int:
    """Return 1 if a case or a raw test has no result, 3 if the gate failed, and otherwise 0."""
    if not results.is_complete:
        return 1
    return 3 if validation and not validation.passed else 0


def summary(results: Results, validation: Validation | None) -> dict[str, Any]:
    counts = Counter(case.status for case in results.cases.values())
    return {
        "folder": str(results.folder),
        "cases": len(results.cases),
        **{status: counts[status] for status in ("converged", "unconverged", "failed", "pending")},
        "problems": [
            {
                "id": case.id,
                "case": describe(case.inputs),
                "status": case.status,
                "cause": case.cause,
                "log": str(results.log_of(case)),
            }
            for case in results.cases.values()
            if case.status in ("failed", "unconverged")
        ],
        "tests": [
            {"name": test.name, "file": test.file, "zeta": test.zeta, "cause": test.cause}
            for test in results.tests
        ],
        "passed": validation.passed if validation else None,
    }


def print_state(results: Results) -> None:
    state = summary(results, None)
    for problem in state["problems"][:_LISTED]:
        print(f"{problem['status'].capitalize()}: {problem['case']}")
        print(f"  {problem['cause']}\n  Log: {problem['log']}")
    if (rest := len(state["problems"]) - _LISTED) > 0:
        print(f"... and {rest} more; `beadloss status --json` lists them all.")
    for test in results.tests:
        if test.cause:
            print(f"No result for {quoted(test.name)}: {test.cause}")
    others = [f", {state[s]} {s}" for s in ("unconverged", "failed", "pending") if state[s]]
    print(f"{state['converged']} of {state['cases']} cases converged{''.join(others)}.")


def _print_tests(tests: Sequence[ReducedTest]) -> None:
    rows = [
        [test.name, test.file, result_text(record_of(test.row)) if test.row else "no result"]
        for test in tests
    ]
    print_table(["Test", "Readings", "ζ, with its 95 % limits"], rows, text_columns=(0, 1, 2))
    print()


def _only_sizes(results: Results) -> bool:
    return results.cases.keys() == {i for _, ids in results.design.sizes for i in ids}


def _print_cases(results: Results) -> None:
    grids = {t[1]: results.grid_convergence(t) for t in results.design.grid_studies}
    rows = [
        [
            describe(case.inputs),
            "" if case.zeta is None else f"{case.zeta:.4g}",
            f"{grid.extrapolated:.4g}" if (grid := grids.get(case.id)) else "",
            percent(grid.gci_medium) if grid else "",
            "" if case.converged else case.status,
        ]
        for case in results.cases.values()
    ]
    print_table(["Case", "ζ", *(["Extrapolated", "GCI"] if grids else ["", ""]), ""], rows)
    print()


def print_validation(validation: Validation) -> None:
    rows = [
        [
            joint.joint,
            f"{joint.measured:.2f}",
            "" if joint.cfd_low is None else f"{joint.cfd_low:.2f} to {joint.cfd_high:.2f}",
            "" if joint.predicted is None else f"{joint.predicted:.2f}",
            "" if joint.error is None else percent(joint.error, joint.error_digits, signed=True),
        ]
        for joint in validation.joints
    ]
    if rows:
        print_table(["Joint", "Measured ζ", "CFD range", "Leave-one-out ζ", "Error"], rows)
        print()
    outcomes = {True: "pass", False: "FAIL", None: "skipped"}
    checks = [[c.name, outcomes[c.passed], c.value] for c in validation.checks]
    print_table(["Check", "", "Value"], checks, text_columns=(0, 1, 2))
    print()
    if validation.outside_band:
        print(f"Outside the CFD band: {', '.join(validation.outside_band)}.")
    if validation.outside_20_percent:
        print(f"Predicted outside ±20 %: {', '.join(validation.outside_20_percent)}.")
    failed = [f"{c.name} ({c.limit})" for c in validation.checks if c.passed is False]
    print(
        f"Verdict: the gate FAILED on {'; '.join(failed)}."
        if failed
        else "Verdict: the gate passed."
    )
