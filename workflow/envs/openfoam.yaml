# What the rules need besides beadloss's own Python.
channels:
  - conda-forge
dependencies:
  - openfoam
