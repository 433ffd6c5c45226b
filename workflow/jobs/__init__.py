"""The jobs that Snakemake's rules run."""
