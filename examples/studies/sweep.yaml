# Every combination of the lists: four cases.
sweep: {d0_ratio: [0.85, 0.9], b_ratio: [0.1], rounding: [0.1, 1], re: [1e5]}
level: medium
