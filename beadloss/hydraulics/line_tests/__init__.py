"""The joints' mean ζ from the flows and pressures of a built line. See docs/line-tests.md."""
