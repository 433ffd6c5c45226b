"""What all figures share: their palette, sizes and ticks, and files that are the same every run."""

import base64
import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from beadloss.errors import InputError
from beadloss.output.files import blank_mark, sealed, write_output
from beadloss.output.numbers import short
from beadloss.version import version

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
ZETA = "loss coefficient ζ [–]"
WIDTH = 4.8
"""A chart's width in inches. Two fit side by side on paper, and one is legible on a phone."""
MARKERS = "osD^vP"
DASHES = ("-", (0, (5, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.2)), (0, (9, 2)), (0, (3, 3)))

# The widest range of an axis that has room for each set of ticks.
_LOG_STEPS = ((20, (1, 1.5, 2, 3, 5, 7)), (400, (1, 2, 5)), (math.inf, (1,)))
_STYLE = {
    "font.size": 10.5,
    "legend.fontsize": 9.5,
    "legend.title_fontsize": 9.5,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "legend.labelspacing": 0.3,
    "axes.titlesize": 10.5,
    "svg.fonttype": "none",
}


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
    """Escape a user's text, so that a label is not mathtext, hidden, or invalid in an SVG."""
    shown = "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown


def figure_bytes(figure: Figure, kind: str = "svg") -> bytes:
    """The figure as the contents of an `svg` or a `png` file."""
    svg: dict[str, str | None] = {"Creator": blank_mark(), "Date": None}
    metadata = svg if kind == "svg" else {"Software": f"beadloss {version()}"}
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "beadloss"}):
        figure.savefig(buffer, format=kind, dpi=150, metadata=metadata)
    return sealed(buffer.getvalue())


def figure_kind(path: str | Path) -> str:
    """Return `svg` or `png` by the file's suffix, and refuse any other."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in ("svg", "png"):
        raise InputError(f"{path}: a plot is an SVG or a PNG. End its name in .svg or .png.")
    return kind


def save_figure(figure: Figure, path: str | Path, *, force: bool = False) -> None:
    """Write an SVG or a PNG. Only `force` replaces a file that beadloss did not write."""
    write_output(path, figure_bytes(figure, figure_kind(path)), force=force)


@dataclass(frozen=True)
class Picture:
    """A rendered figure. `name` is its file in `figures/`, and `subject` its short caption."""

    name: str
    subject: str
    data: bytes

    @classmethod
    def of(cls, figure: Figure, name: str, subject: str) -> "Picture":
        return cls(name, subject, figure_bytes(figure, name.rpartition(".")[2]))

    @property
    def uri(self) -> str:
        kind = "svg+xml" if self.name.endswith(".svg") else "png"
        return f"data:image/{kind};base64,{base64.b64encode(self.data).decode()}"


@contextmanager
def report_style() -> Iterator[None]:
    """Apply the report's style, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A joint may be named in any script. In an SVG the reader's own fonts draw it.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def blank_figure(width: float, height: float) -> Figure:
    """Make a figure with no automatic layout, which would draw everything twice."""
    figure = new_figure(width, height)
    figure.set_layout_engine(None)
    return figure


def place_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Add axes at a position in inches from the figure's lower left corner."""
    across, up = figure.get_size_inches()
    return figure.add_axes((left / across, bottom / up, width / across, height / up))


def new_chart(
    x_label: str, y_label: str, *, height: float = 3.6, left: float = 0.75, top: float = 0.12
) -> tuple[Figure, Axes]:
    figure = blank_figure(WIDTH, height)
    axes = style_axes(place_axes(figure, left, 0.55, WIDTH - left - 0.2, height - 0.55 - top))
    axes.set(xlabel=x_label, ylabel=y_label)
    return figure, axes


def plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis 0.2, 0.5, 1, 2. Call it once the limits are known."""
    low, high = sorted(axis.get_view_interval())
    if high / low < 3:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    else:
        crowding = 3 if high > 1e3 else 1
        steps = next(steps for most, steps in _LOG_STEPS if crowding * high / low < most)
        axis.set_major_locator(LogLocator(subs=steps))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: short(value)))
