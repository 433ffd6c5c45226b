"""One case as a study of its own."""

from pathlib import Path
from typing import Any

from beadloss.errors import InputError
from beadloss.geometry.bead import SINGLE_JOINT
from beadloss.readers.schema import validate
from beadloss.workflow.planning.keys import Sweep
from beadloss.workflow.planning.plan import Plan, plan_study
from beadloss.workflow.planning.study import Study, StudyFile
from beadloss.workflow.planning.sweeps import sweep_size


def plan_case(settings: dict[str, Any], *, gci: bool = False, place: str = "The case") -> Plan:
    """`settings` has one value for each of a sweep's keys. That case comes first in the plan.

    With more than one joint, the single joint is solved too, to compare with.
    """
    if settings.get("d0_ratio") == 1 and settings.get("b_ratio") == 0:
        settings = {"rounding": 0.0} | settings
    sweep = validate(Sweep, settings, place)
    if sweep_size(sweep) > 1:
        raise InputError("One case takes one value of each setting. For lists, run a study.")
    own = sweep.model_dump(exclude_none=True)
    alone = {key: value for key, value in own.items() if key not in SINGLE_JOINT}
    study = validate(Study, {"sweep": own if own == alone else [own, alone], "gci": gci}, place)
    return plan_study(StudyFile(study, "solve", place, Path()))
