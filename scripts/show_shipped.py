"""The shipped results as text, which is where the docs' figures come from.

python scripts/show_shipped.py gate | rivals | misses | closures | literature
"""

import sys

from beadloss.analysis.literature.evidence import read_literature
from beadloss.analysis.results.stored import SHIPPED
from beadloss.analysis.validation.gate import Validation, read_validation
from beadloss.analysis.validation.joints import PREDICTORS
from beadloss.analysis.validation.misses import shipped_cases, zeta_by_rounding
from beadloss.output.numbers import percent
from beadloss.report.comparisons import print_literature, print_rows
from beadloss.report.page.tables import miss_table
from beadloss.report.verdict import print_validation


def _validation(study: str = "reference") -> Validation:
    return read_validation(SHIPPED / study) or sys.exit(f"The {study} study is not shipped.")


def gate() -> None:
    print_validation(_validation())


def rivals() -> None:
    found = _validation()
    print_rows(
        [
            {
                "Leave-one-out prediction from": words,
                "Median error": percent(found.median_errors[name], 0),
                "RMS log error": f"{found.rms_log_errors[name]:.2f}",
            }
            for name, words in PREDICTORS.items()
        ]
    )


def misses() -> None:
    table = miss_table(_validation().joints)
    names = [name for name, _ in table.columns]
    print_rows([dict(zip(names, cells, strict=True)) for cells, _ in table.rows])


def closures() -> None:
    """Print k-omega against sst on the published joints."""
    sst, other = shipped_cases("sst"), shipped_cases("k-omega")
    differences: dict[float, list[float]] = {}
    for case in other:
        rounding = case.inputs["rounding"]
        own = zeta_by_rounding(sst, case.inputs | {"model": "sst"})[rounding]
        differences.setdefault(rounding, []).append((case.zeta or 0) / own - 1)
    print_rows(
        [
            {"k-omega against sst": name}
            | {f"Rounding {r:g}": percent(end(v), 0, signed=True) for r, v in differences.items()}
            for name, end in (("Lowest", min), ("Highest", max))
        ]
    )
    found = _validation("k-omega")
    print(f"\nWith k-omega the effective rounding is {found.effective_rounding:g}.")
    for check in found.checks:
        if check.passed is not None:
            print(f"{check.name} ({'pass' if check.passed else 'FAIL'}): {check.value}")


def literature() -> None:
    print_literature(read_literature(SHIPPED / "literature") or sys.exit("It is not shipped."))


if __name__ == "__main__":
    topics = {each.__name__: each for each in (gate, rivals, misses, closures, literature)}
    topics.get(" ".join(sys.argv[1:]), lambda: sys.exit(__doc__))()
