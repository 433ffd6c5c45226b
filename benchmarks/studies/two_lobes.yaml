# The published joints with two equal lobes and the default groove.
measured: [published]
shape: double-lobe
joint_roundings: [0, 0.1, 0.25, 1]
