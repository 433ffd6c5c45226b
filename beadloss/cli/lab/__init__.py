"""`beadloss lab`: its options and its text."""
