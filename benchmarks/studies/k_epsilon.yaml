# The published joints with the other turbulence model.
measured: [published]
model: realizable-ke
