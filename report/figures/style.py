"""Figures that need no display, look alike and come out the same on every run."""

import io
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from beadloss.errors import InputError
from beadloss.output.files import BLANK_SEAL, sealed, write_output

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
BLACK = "#000000"
GREY = "#7F7F7F"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, GREY)


def new_figure(width: float = 7.0, height: float = 4.5) -> Figure:
    """An empty figure, sized in inches. Add axes with `figure.subplots()`."""
    figure = Figure(figsize=(width, height), layout="constrained", facecolor="white")
    FigureCanvasAgg(figure)
    return figure


def style_axes(axes: Axes) -> Axes:
    """Give `axes` the palette and a light grid. Call it before plotting."""
    axes.set_prop_cycle(color=list(COLOURS))
    axes.grid(color="#E3E3E3", linewidth=0.7)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def plain_text(text: str) -> str:
    """Users' text as a label: never mathtext, never hidden from a legend, and valid in an SVG."""
    shown = "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


def figure_bytes(figure: Figure, kind: str = "svg") -> bytes:
    """The figure as the contents of an `svg` or a `png` file."""
    metadata: dict[str, str | None] = (
        {"Creator": BLANK_SEAL, "Date": None} if kind == "svg" else {"Software": "beadloss"}
    )
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "beadloss"}):
        figure.savefig(buffer, format=kind, dpi=150, metadata=metadata)
    return sealed(buffer.getvalue())


def figure_kind(path: str | Path) -> str:
    """`svg` or `png`, by the suffix."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in ("svg", "png"):
        raise InputError(f"{path}: a plot is an SVG or a PNG. End its name in .svg or .png.")
    return kind


def save_figure(figure: Figure, path: str | Path, *, force: bool = False) -> None:
    """Write an SVG or a PNG. Only `force` replaces a file that beadloss did not write."""
    write_output(path, figure_bytes(figure, figure_kind(path)), force=force)
