# Real CFD for three pipe sizes, with beads estimated from the wall. It writes sizes.csv.
sizes: {material: PE, sdr: 11, od_mm: [63, 110, 160], velocity: 2}
