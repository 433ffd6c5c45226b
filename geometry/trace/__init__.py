"""A traced outline, from raw points to a profile that can be meshed."""
