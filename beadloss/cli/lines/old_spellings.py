"""The jobs that were released as flags of `pipeline`, and flags that belong to another job."""

from collections.abc import Callable
from pathlib import Path

from beadloss.cli.command import Command, click_parameter
from beadloss.cli.flags import Given, flags_of
from beadloss.cli.lines.described import DescribedLine
from beadloss.cli.lines.fit_curve import fit_curve
from beadloss.cli.lines.gas import gas
from beadloss.cli.lines.line_test import line_test
from beadloss.cli.lines.liquid import pipeline
from beadloss.errors import InputError

_Job = Callable[..., int | None]
# With one of these keys, as a flag or in the line's file, `pipeline` is that command.
_OLD_SPELLINGS: dict[str, _Job] = {
    "gas": gas,
    "relative_density": gas,
    "test": line_test,
    "fit": fit_curve,
}
_JOBS: dict[_Job, str] = {
    pipeline: "a liquid's line",
    gas: "a gas",
    line_test: "a line test",
    fit_curve: "a fit",
}
_FLAGS = {job: {each.key: each for each in flags_of(job) if not each.positional} for job in _JOBS}
_ALL_FLAGS = {key: each for flags in _FLAGS.values() for key, each in flags.items()}
_FOR_A_GAS = {
    "flow_l_s": "Give --mass-flow or --normal-flow.",
    "head_m": "Give --outlet-pressure.",
    "max_loss_m": "Give --outlet-pressure.",
}


class LineCommand(Command):
    """A command that takes a line. It knows the others' flags too, without listing them."""

    def __init__(self, name: str, function: _Job, example: str) -> None:
        super().__init__(name, function, example)
        own = _FLAGS[function]
        self.params += [click_parameter(each) for key, each in _ALL_FLAGS.items() if key not in own]

    def answer(self, function: _Job, typed: Given) -> int | None:
        if function is pipeline:
            path = Path(typed["line"]) if "line" in typed else None
            keys = {*typed, *DescribedLine(path, {}, {}).in_file}
            function = next((job for key, job in _OLD_SPELLINGS.items() if key in keys), pipeline)
            if function in (line_test, fit_curve) and "line" in typed:
                typed["files"] = (typed.pop("line"),)
        for key in typed:
            if key in _ALL_FLAGS and key not in _FLAGS[function]:
                raise _misplaced(key, function)
        return super().answer(function, typed)


def _misplaced(key: str, job: _Job) -> InputError:
    home = next(other for other, flags in _FLAGS.items() if key in flags)
    way_out = f"It belongs to {_JOBS[home]}: see `beadloss {home.__name__.replace('_', '-')}`."
    if job is gas:
        way_out = _FOR_A_GAS.get(key, way_out)
    spelling = _ALL_FLAGS[key].spelling
    return InputError(f"{spelling} does not apply to {_JOBS[job]}. {way_out}", field=key)
