"""Gas mains: isothermal compressible flow through the pipes and joints of a line."""
