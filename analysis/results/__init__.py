"""A results folder as values, and what follows from its cases."""
