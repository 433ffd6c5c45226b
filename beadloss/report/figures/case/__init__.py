"""The pictures of one solved case."""
