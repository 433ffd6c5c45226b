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
  # The rim, which reaches the ends of the catalogue. First the high and the wide beads of small,
  # thick-walled pipe.
  - &rim
    rim: true
    cases: 65
    seed: 3
    d0_ratio: [0.56, 0.7]
    b_ratio: [0.1, 0.4]
    re: [6e3, 1.7e4, 6e4, 2e5, 1e6, 5e6]
  - {<<: *rim, cases: 20, seed: 4, d0_ratio: [0.7, 0.88], b_ratio: [0.25, 0.4]}
  # The low and the narrow beads of large, thin-walled pipe.
  - &large
    rim: true
    cases: 18
    seed: 5
    d0_ratio: [0.98, 0.985]
    b_ratio: [0.015, 0.066]
    re: [3e4, 1e5, 4.6e5, 2e6, 5e6]
  - {<<: *large, cases: 10, seed: 6, d0_ratio: [0.955, 0.98], b_ratio: [0.015, 0.02]}
  # The fastest flows, and the slowest. That one all but buries a lower bead in the viscous layer.
  - {rim: true, cases: 38, seed: 7, re: 5e6}
  - {rim: true, cases: 35, seed: 9, re: 3.2e6}
  - {rim: true, cases: 40, seed: 8, d0_ratio: [0.7, 0.96], re: 6e3}
