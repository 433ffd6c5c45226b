"""`beadloss evaluate`: ζ of a case that was run by hand."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from beadloss.cli.flags import argument
from beadloss.cli.options import JsonFlag
from beadloss.output.numbers import listed, percent
from beadloss.output.terminal import print_json

if TYPE_CHECKING:
    from beadloss.evaluation import Evaluation


def evaluate(
    case: Annotated[Path, argument("CASE", "A folder that `export` wrote, or DIR/cases/ID.")],
    as_json: JsonFlag = False,
) -> int:
    """Read ζ from a case that you have changed and run yourself, and draw it.

    The exit code is 1 if it has not converged.
    """
    from beadloss import evaluation

    found = evaluation.evaluate(case)
    if as_json:
        print_json(vars(found) | {"figures": list(map(str, found.figures))})
    else:
        _print_evaluation(found)
    return 0 if found.converged else 1


def _print_evaluation(found: "Evaluation") -> None:
    from beadloss.cases.settings import describe

    print(f"From case {found.id}: {describe(found.inputs)}")
    print(f"Changed files: {listed(found.changed_files, 20) if found.changed_files else 'none'}")
    state = "converged" if found.converged else f"NOT converged. {found.cause}"
    print(f"ζ = {found.zeta:#.4g} at iteration {found.iteration:g}, {state}")
    if math.isfinite(found.zeta):
        change = f"{found.difference:+.2g}"
        # With no bead ζ is 0, of which a share means nothing.
        if found.inputs["d0_ratio"] < 1:
            change += f" ({percent(found.difference / found.zeta_exported, 2, signed=True)})"
        print(f"Against the exported ζ of {found.zeta_exported:#.4g}: {change}")
        if found.y_plus_max is not None:
            print(f"y+ {found.y_plus_pipe:.2g} at the inlet, and up to {found.y_plus_max:.2g}")
        if found.mass_imbalance is not None:
            print(f"Mass imbalance: {found.mass_imbalance:.1e}")
    if found.figures:
        print(f"Figures: {found.figures[0].parent}")
