"""Does the 90 % interval hold 90 %? `python -m beadloss.analysis.uncertainty.checks` shows."""
