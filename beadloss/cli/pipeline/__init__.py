"""`beadloss pipeline`."""
