# The published joints, each with its measured narrowing beside the weld.
measured: [published]
joint_d_star: true
