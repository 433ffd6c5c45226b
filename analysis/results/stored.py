"""The JSON files that beadloss keeps, and their format version."""

import json
from pathlib import Path
from typing import Any

from beadloss.errors import InputError

FORMAT = 1
SHIPPED = Path(__file__).parents[1] / "data"
"""Holds a folder for each built-in study whose results ship."""


def read_stored(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
        version = int(content["format"])
    except (ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is damaged, or is not a file that beadloss wrote. "
            "Move it away and run the study again."
        ) from None
    if version > FORMAT:
        raise InputError(
            f"{path} is in format {version}, and this beadloss reads up to {FORMAT}. Upgrade it."
        )
    return content


def stored_bytes(content: dict[str, Any], *, indent: int | None = 1) -> bytes:
    return f"{json.dumps({'format': FORMAT, **content}, indent=indent, allow_nan=False)}\n".encode()
