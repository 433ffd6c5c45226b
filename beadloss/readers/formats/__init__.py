"""Each kind of file that users bring: readings, joints, traces, networks and YAML."""
