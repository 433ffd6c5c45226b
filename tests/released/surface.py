"""List what programs can rely on in the installed beadloss: python surface.py RELEASE_FOLDER

It prints a short line for each flag, key and name, with the numbers that were found there.
With `documented` after the folder, it runs that folder's documented.txt instead.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import shlex
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import meshio

import beadloss
from beadloss.cli import app

HERE = Path(__file__).resolve().parent
LINE = "pipeline --sdr 11 --length 800 --spacing 6"
COMMANDS = {
    "zeta": "zeta --d0-ratio 0.85 --b-ratio 0.1 --re 1e5",
    "rounded": "zeta --bore 40 --d0 34 --b 5 --re 1e5 --rounding 0.5 --from results",
    "formula": "formula",
    "table": "table --sdr 11 --od 63,110",
    "lab": "lab synthetic_readings.csv --bore 72.5 --d0 63.1 --b 5.8",
    "line": "pipeline rising_main.yaml --price 0.2 --hours 4000 --curve",
    "laws": f"{LINE} --od 110 --flow 12 --compare",
    "head": f"{LINE} --od 110 --head 20",
    "sizing": f"{LINE} --flow 12 --max-loss 25",
    "fit": "pipeline --fit measured_curve.csv",
    "losses": f"{LINE} --od 63 --flow 3 --loss-table loss_table.csv",
    "epanet": "epanet network.inp joints.inp --spacing 6",
    "status": "status results",
    "dry-run": "run study.yaml --out new --dry-run",
    "run": "run study.yaml --out results",
    "solve": "solve --d0-ratio 0.9 --b-ratio 0.15 --rounding 1 --re 50 --model laminar "
    "--level coarse --second-joint 5 --velocity 2 --out one",
    "doctor": "doctor",
}
GAS = "pipeline --gas methane --inlet-pressure 5 --sdr 11 --length 3000 --spacing 12"
BEAD = "solve --d0-ratio 0.9 --b-ratio 0.15 --rounding 1 --re 50 --model laminar --level coarse"
COMMANDS_SINCE_256E33A = {
    "gas": "pipeline gas_main.yaml",
    "gas-capacity": "pipeline gas_main.yaml --outlet-pressure 3",
    "gas-sizing": f"{GAS} --normal-flow 2400 --outlet-pressure 4",
    "trace": "trace synthetic_scan.csv --bore 51.4",
    "welds-zeta": "zeta --bore 72.5 --d0 63 --b 6 --re 1e5 --measured welds.csv",
    "welds-table": "table --sdr 11 --od 90,110 --measured welds.csv",
    "welds-line": f"{LINE} --od 90 --flow 8 --measured welds.csv",
    "train": f"{BEAD} --second-joint 3 --joint-count 4 --out train",
    "3-d": f"{BEAD} --offset-ratio 0.01 --unevenness 0.1 --sectors 4 --out offset",
}
# These depend on the machine.
TIMINGS = ("cpu_s", "estimated_s", "workers", "batches")


def commands():
    if hasattr(app, "load_command"):
        return {name: app.load_command(name) for name in app.COMMANDS}
    return import_module("typer").main.get_command(app.app).commands


def flags():
    for name, command in commands().items():
        for parameter in command.params:
            if parameter.param_type_name == "option":
                yield from (f"flag {name} {each}" for each in parameter.opts)


def study_keys():
    try:
        study = import_module("beadloss.workflow.planning.study")
    except ModuleNotFoundError:
        study = import_module("beadloss.workflow.study")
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


def python_results(is_first_release):
    line = beadloss.read_line("rising_main.yaml")
    unsized = beadloss.Line(segments=[beadloss.Segment(sdr=11, length_m=800, spacing_m=6)])
    rig = beadloss.Rig(bore_mm=72.5, d0_mm=63.1, b_mm=5.8)
    network = "network.inp"
    answers = {
        "zeta": beadloss.zeta(0.85, 0.1, 1e5),
        "table": beadloss.table(beadloss.SizeRequest(sdr=11, od_mm=[110])),
        "read_results": beadloss.read_results("results"),
        "solve": beadloss.solve(
            "two", d0_ratio=1, b_ratio=0, re=50, model="laminar", level="coarse"
        ),
        "reduce_readings": beadloss.reduce_readings("synthetic_readings.csv", rig),
        "pipeline": beadloss.pipeline(line),
        "system_curve": beadloss.system_curve(line, [5]),
        "flow_for_head": beadloss.flow_for_head(line, 60),
        "smallest_size": beadloss.smallest_size(unsized, 12, max_loss_m=25),
        "epanet": beadloss.epanet(network, "more.inp", spacing_m=6),
    }
    if not is_first_release:
        main = beadloss.read_gas_line("gas_main.yaml")
        unsized_main = beadloss.GasLine(
            gas="methane", inlet_pressure_bar=5, normal_flow_m3_h=2400, segments=unsized.segments
        )
        one_pipe = beadloss.Line(segments=[beadloss.Segment(od_mm=63, sdr=11, length_m=80)])
        answers |= {
            "gas_main": beadloss.gas_main(main),
            "gas_capacity": beadloss.gas_capacity(main, 3),
            "smallest_gas_size": beadloss.smallest_gas_size(unsized_main, 4),
            "trace": beadloss.trace("synthetic_scan.csv", 51.4),
            "export": beadloss.export("two", "two.vtu"),
            "welds": beadloss.zeta(0.87, 0.08, 1e5, measured="welds.csv", bore_mm=72.5),
            "debeading": beadloss.debeading(answers["pipeline"], 0.2),
            "friction_laws": beadloss.friction_laws(line),
            "compare_loss_table": beadloss.compare_loss_table(one_pipe, "loss_table.csv"),
            "fit_system_curve": beadloss.fit_system_curve([1, 2, 3], [110, 390, 900]),
        }
        call("export offset offset.vtu")
        mesh = meshio.read("offset.vtu")
        yield from ((f"exported {name}", None) for name in mesh.cell_data)
        yield from ((f"exported {block.type}", len(block)) for block in mesh.cells)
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
                yield f"{path}.{name}", getattr(value, name) if name in fields else None
                if name in fields:
                    yield from attributes(getattr(value, name), f"{path}.{name}")


def call(line):
    sys.argv, printed = ["beadloss", *shlex.split(line)], io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        app.main()
    return printed.getvalue()


def json_keys(is_first_release):
    commands = COMMANDS if is_first_release else COMMANDS | COMMANDS_SINCE_256E33A
    for name, line in commands.items():
        yield from keys(json.loads(call(f"{line} --json")), f"json {name}")
    for path in (*Path("results").glob("[cv]*.json"), min(Path("one").glob("cases/*/result.json"))):
        yield from keys(json.loads(path.read_bytes()), f"json {path.name}")
    for path in Path("results").glob("*.csv"):
        header = path.read_text("utf-8-sig").splitlines()[0]
        label = "column" if path.name == "cases.csv" else f"column {path.name}"
        yield from ((f"{label} {name}", None) for name in header.split(","))


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}", item
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, path)


def surface(release):
    found = {line: [] for line in (*flags(), *study_keys(), *python_names())}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for source in (HERE / "inputs", HERE / release):
            shutil.copytree(source, ".", dirs_exist_ok=True)
        first = release == "8bbf5a5"
        add_numbers(found, (*json_keys(first), *python_results(first)))
    return found


def documented(release):
    """The numbers of the look-ups that the release's manual shows, each by its line's number."""
    found, commands = {}, (HERE / release / "documented.txt").read_text().splitlines()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(HERE.parents[1] / "examples", "examples")
        for number, line in enumerate(commands, start=1):
            answer = json.loads(call(f"{line} --json"))
            # Of a long table, every tenth row.
            answer = answer[::10] if isinstance(answer, list) and len(answer) > 10 else answer
            add_numbers(found, keys(answer, f"{number} {line.split()[0]}"))
    return found


def add_numbers(found, values):
    for line, value in values:
        numbers = found.setdefault(line, [])
        if isinstance(value, int | float) and not line.endswith(TIMINGS):
            numbers.append(float(f"{value:.7g}"))


if __name__ == "__main__":
    lines = sorted((documented if "documented" in sys.argv else surface)(sys.argv[1]).items())
    rows = (f"{json.dumps(line)}: {json.dumps(numbers)}" for line, numbers in lines)
    print("{", ",\n".join(rows), "}", sep="\n")
