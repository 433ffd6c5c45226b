"""From a study to its cases, each checked before anything runs."""

from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from beadloss import __version__
from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.measured import is_published
from beadloss.analysis.results.campaign import Campaign, PlannedReduction
from beadloss.analysis.results.study_results import Design, LevelIds
from beadloss.analysis.sizes.request import sized_beads
from beadloss.analysis.uncertainty.weld_record import WeldRecord
from beadloss.cases.case import Case
from beadloss.cases.ids import method_digest
from beadloss.cases.models import MODELS
from beadloss.cases.openfoam.install import Solver, find_solver
from beadloss.cases.settings import DEFAULTS, SETTINGS, for_shape, setting_labels
from beadloss.errors import InputError, errors_at, named
from beadloss.geometry.bead import PLAIN_PIPE, SINGLE_JOINT, Bead
from beadloss.geometry.setting import declared
from beadloss.notes import Noted, collect, repeat, warn, with_notes
from beadloss.output.numbers import two_figures
from beadloss.output.terminal import print_assumptions
from beadloss.readers.measured_joint import Joint
from beadloss.readers.schema import validate
from beadloss.workflow.planning.campaign import OwnWelds, plan_welds
from beadloss.workflow.planning.study import MOST_CASES, Study, StudyFile
from beadloss.workflow.planning.sweeps import Sweep, narrowing_length, sweep_settings, sweep_size
from beadloss.workflow.raw_tests import ReductionTask

# A bead in the middle of the measured range: sharp, slightly rounded and fully rounded.
MESH_CHECK_BEADS = tuple(Bead(0.82, 0.15, rounding) for rounding in (0.0, 0.1, 1.0))
ORIFICE_PLATES = (Bead(0.6, 0.02), Bead(0.7, 0.02))
CHECK_RE = 1e5
STRAIGHT_CHECK_RE = (3e4, 1e5, 1e6)
LAMINAR_CHECK_RE = 500.0

_FIT_VARIABLES = ("d0_ratio", "b_ratio", "rounding", "re")


@dataclass(frozen=True)
class Plan(Noted):
    """A study's cases by their ids, and what each is for."""

    name: str
    study: Study
    solver: Solver
    cases: dict[str, Case]
    design: Design
    campaign: Campaign
    reductions: list[ReductionTask]

    @property
    def has_own_welds(self) -> bool:
        own_joints = (joint for joint, _ in self.design.joints if not is_published(joint))
        return bool(self.campaign.rows or self.reductions or any(own_joints))

    def print_notes(self) -> None:
        """Print the warnings and assumptions on stderr, ahead of a long run."""
        with collect(echo=True, pass_on=False):
            repeat(self)
            print_assumptions(before_work=True)

    def stored(self) -> dict[str, Any]:
        """Return the content of `study.json`. A case lists only where it differs from the first."""
        common = next(iter(self.cases.values())).inputs()
        notes = [*self.assumptions, *self.warnings]
        return {
            "name": self.name,
            "provenance": provenance(self.solver),
            "settings": self.study.model_dump(mode="json", exclude_unset=True),
            "notes": notes,
            **({"warnings": list(self.warnings)} if notes else {}),
            "design": self.design.stored(),
            **({"campaign": self.campaign.stored()} if self.campaign != Campaign() else {}),
            "common_inputs": common,
            "cases": {
                case_id: {
                    key: value for key, value in case.inputs().items() if value != common[key]
                }
                for case_id, case in self.cases.items()
            },
        }


@dataclass
class _Cases:
    """The study's cases, grouped by their purpose."""

    joints: list[tuple[Joint, list[Case]]] = field(default_factory=list)
    to_test: dict[str, list[Case]] = field(default_factory=dict)
    asked: list[Case] = field(default_factory=list)
    sizes: list[tuple[dict[str, Any], list[Case]]] = field(default_factory=list)
    literature: list[Case] = field(default_factory=list)
    rim: list[Case] = field(default_factory=list)


def provenance(solver: Solver) -> dict[str, str]:
    return {
        "beadloss": __version__,
        "method": method_digest(solver.fork),
        "solver": str(solver),
        "openfoam_fork": solver.fork,
        "openfoam_version": solver.version,
        "openfoam_build": solver.build,
    }


@with_notes
def plan_study(source: StudyFile, solver: Solver | None = None) -> Plan:
    """Expand a study into its cases. Bad input is refused before OpenFOAM is looked for.

    `solver` replaces the installed OpenFOAM in the cases' ids.
    """
    study, welds = source.study, plan_welds(source)
    found = _expand(source, welds)
    own = [case for _, cases in found.joints for case in cases]
    own += [*(case for cases in found.to_test.values() for case in cases), *found.asked]
    own += [case for _, cases in found.sizes for case in cases]
    with _at(source.place, "verification"):
        straight, orifices, meshes = _verification(study) if study.verification else ([], [], [])
    if not (own or found.literature or straight):
        raise InputError(
            f"{source.place}: there is nothing to solve, since no weld has both a test and a "
            "bead with its height and width. Add sizes, for a table that rests on this evidence."
        )
    solver = solver or find_solver()
    cases: dict[str, Case] = {}

    def added(case: Case) -> str:
        cases.setdefault(case_id := case.id(solver), case)
        return case_id

    def levels(case: Case) -> LevelIds:
        coarse, medium, fine = (replace(case, level=each) for each in ("coarse", "medium", "fine"))
        return added(coarse), added(medium), added(fine)

    ids = {added(case): case for case in own}
    design = Design(
        fit=[] if study.joint_d_star else _fitted(study, ids),
        joints=[(joint, list(map(added, each))) for joint, each in found.joints],
        sizes=[(request, list(map(added, each))) for request, each in found.sizes],
        grid_studies=list(dict.fromkeys(map(levels, [*own, *found.literature])))
        if study.gci
        else [],
        literature=list(dict.fromkeys(map(added, found.literature))),
        straight_check=list(map(added, straight)),
        orifice_check=list(map(added, orifices)),
        mesh_check=list(map(levels, meshes)),
        rim=list(map(added, found.rim)),
    )
    _check_count(len(cases), source.place)
    campaign = Campaign(
        welds.rows,
        [
            PlannedReduction(task.id, Path(task.paths[0]).name, [s.name for s in task.specimens])
            for task in welds.tasks
        ],
        {name: list(map(added, each)) for name, each in found.to_test.items()},
    )
    return Plan(source.name, study, solver, cases, design, campaign, welds.tasks)


def _expand(source: StudyFile, welds: OwnWelds) -> _Cases:
    study, found = source.study, _Cases()
    joints = len(welds.joints) + len(welds.to_test)
    count = joints * len(study.joint_roundings) * (2 if study.other_closure else 1)
    count += sum(map(sweep_size, [*(study.sweep or ()), *(study.literature or ())]))
    count += sum(sample.cases for sample in study.sample or ())
    _check_count(count * (3 if study.gci else 1), source.place)
    common = study.case_settings()
    shapes = {study.shape, *(shape for sweep in study.sweep or () for shape in sweep.shape or ())}
    for key, setting in SETTINGS.items():
        if setting.only_for_shape not in ("", *shapes) and any(
            getattr(part, key) for part in (study, *(study.sweep or ()))
        ):
            message = f"{named(key)} applies only to the shape {setting.only_for_shape}."
            raise InputError(message, field=key).at(source.place)

    def over_rounding(joint: Joint | WeldRecord, d_star_mm: float | None = None) -> list[Case]:
        with _at(source.place, f"joint {joint.name}"):
            settings = common | _joint_settings(joint, d_star_mm)
            cases = [_case(settings | {"rounding": each}) for each in study.joint_roundings]
            if study.other_closure:
                from beadloss.analysis.validation.misses import other_model

                found.asked += [replace(case, model=other_model(case.model)) for case in cases]
        return cases

    for joint in welds.joints:
        d_star_mm = joint.d_star_mm if study.joint_d_star else None
        found.joints.append((joint, over_rounding(joint, d_star_mm)))
    found.to_test = {weld.name: over_rounding(weld) for weld in welds.to_test}
    for sweep in study.sweep or ():
        with _at(source.place, "sweep"):
            each = sweep_settings(sweep, source.folder)
            found.asked += [_case(common | settings) for settings in each]
    for sweep in study.literature or ():
        from beadloss.analysis.literature.references import references_for

        with _at(source.place, "literature"):
            for settings in sweep_settings(sweep, source.folder):
                found.literature.append(_case(common | settings))
                references_for(found.literature[-1].inputs())
    for sample in study.sample or ():
        from beadloss.workflow.planning.sampling import sample_points

        with _at(source.place, "sample"):
            cases = [_case(common | point) for point in sample_points(sample)]
        found.asked += cases
        found.rim += cases if sample.rim else []
    if study.sizes and (labels := _uncalibrated_settings(common)):
        warn(
            f"The pipe sizes are solved with other settings than the default: {', '.join(labels)}. "
            "Their rounding and their 90 % intervals were calibrated with the defaults."
        )
    for request in study.sizes or ():
        rounding, cases = load_correlation().measured.rounding, []
        with _at(source.place, "sizes"):
            rows = sized_beads(request)
        for row in rows:
            with _at(source.place, f"sizes, {row.size.name}"):
                bead = {"d0_ratio": row.d0_ratio, "b_ratio": row.b_ratio, "rounding": rounding}
                cases.append(_case(common | bead | {"re": two_figures(row.re)}))
        found.sizes.append((request.model_dump(mode="json", exclude_none=True), cases))
    return found


def _uncalibrated_settings(settings: dict[str, Any]) -> list[str]:
    """Name the settings that change what ζ is the loss of, or the model that predicts it."""
    keys = ("shape", "model", "residual_height", "upstream_tap", "downstream_tap")
    return setting_labels({key: settings[key] for key in keys if key in settings})


def _joint_settings(joint: Joint | WeldRecord, d_star_mm: float | None) -> dict[str, float]:
    settings = {"d0_ratio": joint.d0_ratio, "b_ratio": joint.b_ratio, "re": two_figures(joint.re)}
    if d_star_mm and d_star_mm < joint.bore_mm:
        settings["d_star_ratio"] = d_star_mm / joint.bore_mm
        settings["narrowing_length"] = narrowing_length(joint.bore_mm)
    return settings


def _case(settings: dict[str, Any]) -> Case:
    return Case.from_inputs(for_shape(settings))


def _verification(study: Study) -> tuple[list[Case], list[Case], list[Case]]:
    shared = {k: v for k, v in study.case_settings().items() if k not in declared(Bead)}
    base = Case.from_inputs(vars(PLAIN_PIPE) | shared | {"re": CHECK_RE})
    straight = [replace(base, re=LAMINAR_CHECK_RE, model="laminar")]
    lowest = MODELS[base.model].re_range[0]
    straight += [replace(base, re=max(re, lowest)) for re in STRAIGHT_CHECK_RE]
    orifices = [replace(base, bead=plate) for plate in ORIFICE_PLATES]
    return straight, orifices, [replace(base, bead=bead) for bead in MESH_CHECK_BEADS]


def _fitted(study: Study, cases: dict[str, Case]) -> list[str]:
    """Select the cases that differ from the study's settings only in the fit's variables."""
    usual = DEFAULTS | for_shape(study.case_settings())
    fixed = {key: value for key, value in usual.items() if key not in _FIT_VARIABLES}
    return [
        case_id
        for case_id, case in cases.items()
        if not case.bead.is_plain and fixed.items() <= case.inputs().items()
    ]


def _check_count(count: int, place: str) -> None:
    if count > MOST_CASES:
        raise InputError(
            f"{place}: the study has {count:,} cases, and the limit is {MOST_CASES:,}. Split it, "
            "or use a sample in place of a sweep."
        )


def _at(place: str, part: str) -> AbstractContextManager[None]:
    return errors_at(place and f"{place}, {part}")


def plan_case(settings: dict[str, Any], *, gci: bool = False, place: str = "The case") -> Plan:
    """Plan one case as a study of its own. `settings` has one value for each of a sweep's keys.

    That case comes first. With more than one joint, the single joint is solved too, to compare
    with.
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
