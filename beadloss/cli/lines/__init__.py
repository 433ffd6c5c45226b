"""The commands that take a line: `pipeline`, `gas`, `line-test`, `fit-curve` and `test-plan`."""
