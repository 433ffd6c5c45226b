import re
import shlex

import pytest

from beadloss.cli.app import COMMANDS, load_command


def flags_in(text):
    return set(re.findall(r"--[a-z][\w-]*", text))


def test_the_overview_lists_every_command_in_full(command):
    said = command("--help").out
    assert "..." not in said.replace("[ARGS]...", "")
    assert all(f"\n  {name} " in said for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_an_example_that_it_accepts(command, name):
    example = shlex.split(command(f"{name} --help").out.partition("Example:")[2])
    assert example[:2] == ["beadloss", name]
    assert load_command(name).make_context(name, example[2:]).args == []


def test_pipeline_lists_at_most_45_options_and_the_others_fewer(command):
    counts = {name: len(flags_in(command(f"{name} --help").out)) for name in COMMANDS}
    longest = counts.pop("pipeline")
    assert max(counts.values()) < longest <= 45


@pytest.mark.parametrize("name", COMMANDS)
def test_the_whole_help_has_every_listed_flag_with_the_readers_options_last(command, name):
    said = command(f"{name} --help").out
    if "--help-all" in said:
        said = command(f"{name} --help-all").out
    listed = {each.spelling for each in load_command(name).flags if each.listed}
    assert set(re.findall(r"(?m)^  (--\S+)", said)) == {f for f in listed if f.startswith("--")}
    headings = re.findall(r"(?m)^(\w.*):$", said)
    assert "--keep-all" not in listed or headings[-1].startswith("Reading")


def test_the_other_jobs_flags_are_not_listed_under_pipeline(command):
    assert not flags_in(command("pipeline --help-all").out) & {"--gas", "--test", "--fit", "--save"}
