"""Bead profiles and their gmsh wedge meshes. Knows no solver."""
