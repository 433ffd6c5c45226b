# The nine published joints over rounding, the gate's verification cases, and enough further beads
# to fit the correlation over the measured range.
measured: [published]
verification: true
sample:
  cases: 30
  d0_ratio: [0.75, 0.875]
  b_ratio: [0.075, 0.2]
  h_over_b: [0.35, 0.85]
  re: [3e4, 4.6e5, 1e5]
