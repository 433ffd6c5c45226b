"""What a further measurement would need, and the interval to expect from it."""
