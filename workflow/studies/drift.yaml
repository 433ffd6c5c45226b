# How the parts of ζ drift from the measured beads to a large pipe's: the rule's beads at the
# effective rounding and 2 m/s. The interval's turbulence part follows from its shipped results.
sweep:
  - &pipe {d0_ratio: 0.7953, b_ratio: 0.1878, re: 5.2e4, rounding: 0.087, model: [sst, k-omega]}  # OD 32 SDR 11
  - {<<: *pipe, d0_ratio: 0.8367, b_ratio: 0.1498, re: 8.1e4}  # OD 50 SDR 11
  - {<<: *pipe, d0_ratio: 0.8752, b_ratio: 0.1145, re: 1.5e5}  # OD 90 SDR 11
  - {<<: *pipe, d0_ratio: 0.9161, b_ratio: 0.077, re: 1.9e5}  # OD 110 SDR 17
  - {<<: *pipe, d0_ratio: 0.9459, b_ratio: 0.0497, re: 5.5e5}  # OD 315 SDR 17
  - {<<: *pipe, d0_ratio: 0.9578, b_ratio: 0.0388, re: 1.1e6}  # OD 630 SDR 17
  - {<<: *pipe, d0_ratio: 0.9757, b_ratio: 0.0223, re: 2.2e6}  # OD 1200 SDR 26
