level: coarse
keep: results
measured: welds.csv
joint_roundings: [0, 1]
sizes: {sdr: 11, od_mm: [63], re: 1e4}
sweep:
  - {d0_ratio: 0.9, b_ratio: 0.15, rounding: 1, re: 1e4}
  - {d0_ratio: 0.9, b_ratio: 0.15, rounding: 1, re: 1e4, second_joint: 3, joint_count: 4}
  - {d0_ratio: 0.9, b_ratio: 0.15, rounding: 1, re: 1e4, offset_ratio: 0.01, unevenness: 0.1, sectors: 6}
