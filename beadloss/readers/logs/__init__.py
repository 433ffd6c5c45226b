"""A log as series in time: its clock, its layouts, and the join of its series."""
