"""Users' files to validated values."""
