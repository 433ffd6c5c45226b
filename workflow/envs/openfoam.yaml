# What the rules need besides beadloss's own Python. It is the build of envs/environment.yaml.
channels:
  - conda-forge
dependencies:
  - openfoam=2412
