"""The command line: one module per command, each importing its libraries only when run."""
