"""OpenFOAM's global settings for our runs: the installation's own, never a user's or a site's."""

from collections.abc import Mapping
from pathlib import Path

# OpenFOAM reads such a variable in place of every file of that name: ~/.OpenFOAM's, the site's and
# its own. openfoam.org 14 renamed both.
_SETTINGS_FILES = {"FOAM_CONTROLDICT": "controlDict", "FOAM_CONFIGDICT": "configDict"}
_OVERRIDES = ("FOAM_FILEHANDLER", "FOAM_IORANKS", "FOAM_LIBS", "FOAM_SETNAN", "FOAM_ABORT")
# The values that OpenFOAM ships. People edit their installation's file too.
_NEEDED = """
DebugSwitches { level 2; SolverPerformance 1; }
InfoSwitches { writeOptionalEntries 0; writeJobInfo 0; }
OptimisationSwitches { fileHandler uncollated; }
"""


def with_default_switches(environment: Mapping[str, str]) -> dict[str, str]:
    """An environment in which the log and the time folders are as we expect them."""
    values = {k: v for k, v in environment.items() if k not in (*_SETTINGS_FILES, *_OVERRIDES)}
    if home := values.get("WM_PROJECT_DIR"):
        for variable, name in _SETTINGS_FILES.items():
            if (shipped := Path(home, "etc", name)).is_file():
                values[variable] = shipped.read_text("ascii", "ignore") + _NEEDED
    return values
