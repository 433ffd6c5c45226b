"""From a pipe size to its bead and its ζ."""
