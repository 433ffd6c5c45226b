"""Numbers in, numbers out: ζ, GCI, the correlation, the gate and lab reduction."""
