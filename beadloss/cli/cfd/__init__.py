"""The commands that solve cases or read a results folder."""
