# How much of a joint's whole loss does the tap at 10d read? The wall pressure of each case gives
# ζ at every tap up to 50d. benchmarks/whole_loss.py turns the results into the shipped table.
downstream_tap: 50
level: coarse
keep: results
sample:
  # At the effective rounding, which is where lines and networks look ζ up.
  - &beads {cases: 30, rounding: [0.087, 0.087], re: [1e4, 3e4, 1e5, 4.6e5, 2e6]}
  - {<<: *beads, cases: 12, seed: 1, rounding: [0, 1]}
sweep:
  # Does the mesh matter? Four of those beads again.
  - &medium {level: medium, rounding: 0.087, d0_ratio: 0.97021, b_ratio: 0.08991, re: 2e6}
  - {<<: *medium, d0_ratio: 0.80572, b_ratio: 0.25}
  - {<<: *medium, d0_ratio: 0.95624, b_ratio: 0.03401, re: 4.6e5}
  - {<<: *medium, d0_ratio: 0.98, b_ratio: 0.06667, re: 4.6e5}
  # Is 50d far enough for a low bead at a high Re?
  - {<<: *medium, d0_ratio: 0.96, b_ratio: 0.036, downstream_tap: 100}
