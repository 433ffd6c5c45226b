"""The conformal map, the grid and its spacing, and gmsh's meshes of it."""
