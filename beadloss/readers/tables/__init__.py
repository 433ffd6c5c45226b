"""Cells, headers, numbers and units of users' tables."""
