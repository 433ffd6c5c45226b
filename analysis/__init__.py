"""What follows from solved cases and measurements: the correlation, its interval and the gate."""
