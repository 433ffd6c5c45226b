# Two joints, from a short spool to far apart. `null` is the single joint, to compare with.
sweep:
  d0_ratio: 0.82
  b_ratio: 0.15
  rounding: 0.1
  re: 1e5
  second_joint: [null, 1, 2, 5, 10, 50]
