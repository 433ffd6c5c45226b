"""The two ways in which beadloss refuses or fails."""


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the way out. Exit code 2."""


class ToolError(RuntimeError):
    """A tool is missing or failed. The message says which, and what mends it. Exit code 1."""
