"""Bead profiles and their gmsh meshes. Nothing here depends on a solver."""
