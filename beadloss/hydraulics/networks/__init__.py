"""The joints of an EPANET network."""
