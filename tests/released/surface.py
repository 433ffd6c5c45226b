"""List what programs can rely on in the installed beadloss, one short line for each thing."""

import contextlib
import dataclasses
import inspect
import io
import json
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import typer

import beadloss
from beadloss.cli.app import app, main

HERE = Path(__file__).parent
LINE = "pipeline --sdr 11 --length 800 --spacing 6"
COMMANDS = {
    "zeta": "zeta --d0-ratio 0.85 --b-ratio 0.1 --re 1e5",
    "rounded": "zeta --bore 40 --d0 34 --b 5 --re 1e5 --rounding 0.5 --from results",
    "formula": "formula",
    "table": "table --sdr 11 --od 63,110",
    "lab": "lab examples/lab/synthetic_readings.csv --bore 72.5 --d0 63.1 --b 5.8",
    "line": "pipeline examples/pipeline/rising_main.yaml --price 0.2 --hours 4000 --curve",
    "laws": f"{LINE} --od 110 --flow 12 --compare",
    "head": f"{LINE} --od 110 --head 20",
    "sizing": f"{LINE} --flow 12 --max-loss 25",
    "fit": "pipeline --fit examples/pipeline/measured_curve.csv",
    "losses": f"{LINE} --od 63 --flow 3 --loss-table examples/pipeline/loss_table.csv",
    "epanet": "epanet examples/pipeline/network.inp joints.inp --spacing 6",
    "status": "status results",
    "dry-run": "run study.yaml --out new --dry-run",
    "run": "run study.yaml --out results",
    "solve": "solve --d0-ratio 0.9 --b-ratio 0.15 --rounding 1 --re 50 --model laminar "
    "--level coarse --second-joint 5 --velocity 2 --out one",
    "doctor": "doctor",
}


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            if parameter.param_type_name == "option":
                yield from (f"flag {name} {each}" for each in parameter.opts)


def study_keys():
    home = "beadloss.workflow" + (
        ".planning" if Path(beadloss.__path__[-1], "workflow", "planning").is_dir() else ""
    )
    study = import_module(f"{home}.study")
    for name in ("Study", "Sweep", "Sample", "Cluster"):
        yield from (f"key {name} {key}" for key in getattr(study, name).model_fields)


def python_names():
    for name in beadloss.__all__:
        thing = getattr(beadloss, name)
        yield f"name {name}"
        if hasattr(thing, "model_fields"):
            yield from (f"argument {name} {key}" for key in thing.model_fields)
        elif inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
            for place, each in enumerate(inspect.signature(thing).parameters.values()):
                yield f"argument {name} {each.name}"
                if each.kind == each.POSITIONAL_OR_KEYWORD:
                    yield f"position {name} {each.name} {place}"
                if each.default is not each.empty:
                    yield f"optional {name} {each.name}"


def python_results():
    line = beadloss.read_line("examples/pipeline/rising_main.yaml")
    unsized = beadloss.Line(segments=[beadloss.Segment(sdr=11, length_m=800, spacing_m=6)])
    rig = beadloss.Rig(bore_mm=72.5, d0_mm=63.1, b_mm=5.8)
    network = "examples/pipeline/network.inp"
    answers = {
        "zeta": beadloss.zeta(0.85, 0.1, 1e5),
        "table": beadloss.table(beadloss.SizeRequest(sdr=11, od_mm=[110])),
        "read_results": beadloss.read_results("results"),
        "solve": beadloss.solve(
            "two", d0_ratio=1, b_ratio=0, re=50, model="laminar", level="coarse"
        ),
        "reduce_readings": beadloss.reduce_readings("examples/lab/synthetic_readings.csv", rig),
        "pipeline": beadloss.pipeline(line),
        "system_curve": beadloss.system_curve(line, [5]),
        "flow_for_head": beadloss.flow_for_head(line, 60),
        "smallest_size": beadloss.smallest_size(unsized, 12, max_loss_m=25),
        "epanet": beadloss.epanet(network, "more.inp", spacing_m=6),
    }
    for name, answer in answers.items():
        yield from attributes(answer, f"result {name}")


def attributes(value, path):
    if isinstance(value, list | tuple | dict):
        for item in list(value.values() if isinstance(value, dict) else value)[:1]:
            yield from attributes(item, path)
    elif dataclasses.is_dataclass(value):
        fields = [each.name for each in dataclasses.fields(value)]
        for name in {*fields, *dir(value)}:
            if not name.startswith(("_", "from_stored")):
                yield f"{path}.{name}"
                if name in fields:
                    yield from attributes(getattr(value, name), f"{path}.{name}")


def json_keys():
    for name, line in COMMANDS.items():
        sys.argv, printed = ["beadloss", *line.split(), "--json"], io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
            main()
        yield from keys(json.loads(printed.getvalue()), f"json {name}")
    for path in (
        *Path("results").glob("[cv]*.json"),
        next(Path("one").glob("cases/*/result.json")),
    ):
        yield from keys(json.loads(path.read_bytes()), f"json {path.name}")
    header = Path("results/cases.csv").read_text("utf-8-sig").splitlines()[0]
    yield from (f"column {name}" for name in header.split(","))


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, path)


def surface():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(HERE, ".", dirs_exist_ok=True)
        shutil.copytree(HERE.parents[1] / "examples", "examples")
        return sorted({*flags(), *study_keys(), *python_names(), *python_results(), *json_keys()})


if __name__ == "__main__":
    print(json.dumps(surface(), indent=0))
