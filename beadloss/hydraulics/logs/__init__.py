"""The steady readings in the log of a rig or a line. See docs/logs.md."""
