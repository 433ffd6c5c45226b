"""The one error model behind every 90 % interval of ζ. docs/uncertainty.md describes it."""
