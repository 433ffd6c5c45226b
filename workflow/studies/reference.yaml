# The study behind the shipped correlation: the validation study, and a sample of the whole envelope.
measured: [published]
verification: true
sample:
  - cases: 30
    d0_ratio: [0.75, 0.875]
    b_ratio: [0.075, 0.2]
    h_over_b: [0.35, 0.85]
    re: [3e4, 4.6e5, 1e5]
  - cases: 340
    seed: 1
    re: [1e4, 1.7e4, 3e4, 6e4, 1e5, 2e5, 4.6e5, 1e6, 2e6]
