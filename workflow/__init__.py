"""Study schema and planning, Snakemake rules, profiles and the built-in studies."""
