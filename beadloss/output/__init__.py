"""What every stage writes with: files, tables and numbers as text."""
