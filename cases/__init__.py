"""The only code that knows OpenFOAM: find it, write a case, solve it, read the taps."""
