# The published joints with two equal lobes and the default groove.
measured: [published]
shape: double-lobe
