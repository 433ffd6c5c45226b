level: coarse
sweep: {d0_ratio: [0.9, 0.92], b_ratio: 0.15, rounding: 0, re: 1e4}
