"""A rig's readings reduced to ζ."""
