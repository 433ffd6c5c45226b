"""From a study file to its cases and batches."""
