# Beads as fusion really leaves them. The first case is the plain shape, to compare with.
sweep:
  - &bead {bore_mm: 40.8, d0_mm: 33.6, b_mm: 7.6, rounding: 0.5, re: 1e5}
  # Two lobes, the downstream one lower and wider.
  - {<<: *bead, shape: double-lobe, lobe_height_ratio: 0.85, lobe_width_ratio: 1.2}
  # The bore narrows beside the weld.
  - {<<: *bead, d_star_mm: 40.3}
  # Trimmed by a de-beading tool.
  - {<<: *bead, residual_height_mm: 1}
  # A traced section, with the flow either way.
  - {trace: synthetic_trace.csv, bore_mm: 50, reverse_flow: [false, true], re: 1e5}
