"""EPANET input files, read so that they can be written back with every other byte unchanged."""
