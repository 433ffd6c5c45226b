"""Compare the CFD with published measurements on ribs, orifice plates and smooth pipe."""
