import json
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from beadloss.cli.app import main

EXAMPLES = Path(__file__).parents[2] / "examples" / "pipeline"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a beadloss command line in a scratch folder that holds the examples."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["beadloss", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        data = json.loads(out) if "--json" in line and not stop.value.code else None
        return SimpleNamespace(code=stop.value.code, out=out, err=err, json=data)

    return run
