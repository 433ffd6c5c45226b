"""The fit of ζ to CFD cases, its calibration and its look-up."""
