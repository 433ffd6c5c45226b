"""A test rig's log: its channels, their ranges, and the rows that belong to one specimen."""
