"""Fill a page's template. A user's text is escaped wherever it stands."""

from pathlib import Path
from typing import Any

import jinja2

from beadloss.output import numbers
from beadloss.report import wording
from beadloss.report.page import tables
from beadloss.version import version

TEMPLATES = Path(__file__).parent / "templates"

_FILTERS = (
    *(numbers.significant, numbers.short, numbers.span, numbers.share, numbers.counted),
    *(numbers.typeset, numbers.listed),
    *(wording.describe_bead, wording.without_folders, tables.pressures_needed),
)


def render_page(name: str, **content: Any) -> bytes:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {each.__name__: each for each in _FILTERS}
    return (
        templates.get_template(name).render(version=version(), **content).encode(errors="replace")
    )
