"""Figures, the HTML page and table exports."""
