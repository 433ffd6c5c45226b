"""Find OpenFOAM, write its files, run it and read its results."""
