"""The gate, and the known answers that it holds the CFD against."""
