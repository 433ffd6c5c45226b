"""Read a results folder, and derive figures from its cases."""
