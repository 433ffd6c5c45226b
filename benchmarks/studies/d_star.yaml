# The published joints, each with its measured narrowing beside the weld.
measured: [published]
joint_d_star: true
joint_roundings: [0, 0.1, 0.25, 1]
