measured: joints.csv
joint_roundings: [0, 1]
level: coarse
keep: results
sweep:
  - {d0_ratio: 0.9, b_ratio: 0.15, rounding: 1, re: 1e4, second_joint: 5}
  - {d0_ratio: 0.9, b_ratio: 0.15, rounding: 1, re: 1e4, shape: double-lobe, downstream_tap: 8}
  - {trace: synthetic_trace.csv, bore_mm: 50, re: 1e4}
