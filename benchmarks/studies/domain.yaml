# Does the set-up move ζ? One setting at a time, on two beads of the Mesh check.
sweep:
  - &bead {d0_ratio: 0.82, b_ratio: 0.15, rounding: [0.1, 1], re: 1e5}
  - {<<: *bead, wedge_degrees: [1, 5]}
  - {<<: *bead, inlet_margin: 20}
  - {<<: *bead, outlet_margin: 20}
  - {<<: *bead, downstream_tap: 50}
