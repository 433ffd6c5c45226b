import shlex

import pytest
import typer

from beadloss.cli.app import app

COMMANDS = typer.main.get_command(app).commands


def test_the_overview_lists_every_command_in_full(command):
    said = command("--help").out
    assert "..." not in said.replace("[ARGS]...", "")
    assert all(f"\n  {name} " in said for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_an_example_that_it_accepts(command, name):
    example = shlex.split(command(f"{name} --help").out.partition("Example:")[2])
    assert example[:2] == ["beadloss", name]
    assert COMMANDS[name].make_context(name, example[2:]).args == []
