# Both wall-resolved closures against published measurements that owe nothing to the nine joints.
literature:
  # Ribbed tubes, 30 pipe diameters long so that the flow develops. They are on the coarse mesh,
  # which already has up to 60,000 cells. h/d is 0.04, 0.03 and 0.02, and p/h 40; then p/h is 20.
  - &ribs
    d0_ratio: 0.92
    second_joint: 1.6
    joint_count: 20
    b_ratio: 0.0103
    rounding: 0
    re: 1e5
    level: coarse
    model: &closures [sst, k-omega]
  - {<<: *ribs, d0_ratio: 0.94, second_joint: 1.2, joint_count: 26}
  - {<<: *ribs, d0_ratio: 0.96, second_joint: 0.8, joint_count: 38}
  - {<<: *ribs, d0_ratio: 0.92, second_joint: 0.8, joint_count: 38}
  # Single square ridges, as low as a large pipe's bead.
  - &ridge {d0_ratio: 0.99, b_ratio: 0.005, re: [5e5, 5e6], rounding: 0, model: *closures}
  - {<<: *ridge, d0_ratio: 0.98, b_ratio: 0.01, re: [1e5, 5e5, 5e6]}
  - {<<: *ridge, d0_ratio: 0.97, b_ratio: 0.015, re: [1e5, 2e6]}
  - {<<: *ridge, d0_ratio: 0.96, b_ratio: 0.02, re: 1e6}
  - {<<: *ridge, d0_ratio: 0.94, b_ratio: 0.03, re: [1e5, 5e5, 5e6]}
  # Thick plates, then thin ones.
  - {d0_ratio: [0.7, 0.75, 0.8], b_ratio: [0.15, 0.25], rounding: 0, re: 1e5, model: *closures}
  - {d0_ratio: [0.6, 0.7, 0.75], b_ratio: 0.02, rounding: 0, re: 1e5, model: *closures}
  # Smooth pipe, at six of McKeon's points.
  - d0_ratio: 1
    b_ratio: 0
    rounding: 0
    re: [10900, 29430, 84760, 237700, 587500, 1050000]
    model: *closures
# The grid study of one low ridge.
sweep: {d0_ratio: 0.98, b_ratio: 0.01, rounding: 0, re: 5e5, level: [coarse, medium, fine]}
