# The study behind the shipped correlation: the validation study, and samples of the envelope.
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
  # More cases where ζ falls steeply, as the flow starts to cling to a round edge.
  - cases: 72
    seed: 2
    d0_ratio: [0.7, 0.91]
    rounding: [0.1, 0.8]
    re: [3e5, 4.6e5, 7e5, 1e6, 1.5e6]
