"""Water, pipe sizes, friction laws, pipelines and EPANET."""
