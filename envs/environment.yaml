# What `./run` takes from conda-forge where it may not use apt. To make it yourself, in a clone:
#   conda env create --file envs/environment.yaml && conda activate beadloss && pip install -e .
name: beadloss
channels:
  - conda-forge
dependencies:
  # The newest Python lacks wheels of some dependencies, which would then need a compiler.
  - python=3.12
  - pip
  - openfoam=2412
  # What gmsh's wheel links to. pip does not see conda's own gmsh, and would overwrite it.
  - libgl
  - libglu
  - libgomp
  - xorg-libxcursor
  - xorg-libxft
  - xorg-libxinerama
  - xorg-libxrender
