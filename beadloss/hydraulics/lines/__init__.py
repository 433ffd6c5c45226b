"""A pipeline: its description, its losses, and the design questions about it."""
