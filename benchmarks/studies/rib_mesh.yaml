# What the coarse mesh costs the literature study's ribbed tubes, on a train short enough to refine.
literature:
  d0_ratio: 0.92
  second_joint: 1.6
  joint_count: 5
  b_ratio: 0.0103
  rounding: 0
  re: 1e5
  level: [coarse, medium]
  model: [sst, k-omega]
