"""The options that several commands share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from beadloss.errors import InputError

_FLAG_OF = {
    "length_m": "--length",
    "bore_mm": "--bore",
    "od_mm": "--od",
    "roughness_mm": "--roughness",
    "deposit_mm": "--deposit",
    "spacing_m": "--spacing",
    "d0_mm": "--d0",
    "height_mm": "--height",
    "b_mm": "--b",
    "flow_l_s": "--flow",
    "static_head_m": "--static-head",
    "temperature_c": "--temperature",
    "max_loss_m": "--max-loss",
    "source": "--from",
    "head_m": "--head",
    "inlet_pressure_bar": "--inlet-pressure",
    "outlet_pressure_bar": "--outlet-pressure",
    "mass_flow_kg_s": "--mass-flow",
    "normal_flow_m3_h": "--normal-flow",
    "price_per_kwh": "--price",
    "hours_per_year": "--hours",
}


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


Temperature = Annotated[float | None, option("C", "Water temperature in °C. Default 20.")]
D0 = Annotated[float | None, option("MM", "Smallest bore at the bead.", "--d0")]
Height = Annotated[float | None, option("MM", "Bead height. Default: from the wall.")]
Width = Annotated[float | None, option("MM", "Bead width. Default: from the wall.", "--b")]
Source = Annotated[Path | None, option("DIR", "Use this results folder's correlation.", "--from")]
Out = Annotated[Path | None, option("FILE", "Write the table: .csv, .xlsx, .md or .json.")]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print only JSON on stdout.")]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing output file.")]


def given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def flag(key: str) -> str:
    return _FLAG_OF.get(key, f"--{key.replace('_', '-')}")


def refuse_clashes(inputs: Mapping[str, Path | None], outputs: Mapping[str, Path | None]) -> None:
    """No output may be one of the command's own inputs, even with --force."""
    for name, output in outputs.items():
        for what, source in inputs.items():
            if output and source and _same_file(output, source):
                raise InputError(f"{name} would replace {what}, {source}. Choose another name.")


def _same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)
