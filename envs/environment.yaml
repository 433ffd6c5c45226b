# For machines without apt. In a clone:
#   conda env create --file envs/environment.yaml && conda activate beadloss && pip install -e .
name: beadloss
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - openfoam
  # gmsh from conda brings the X and GL libraries that its wheel only links to.
  - python-gmsh
  - pip
