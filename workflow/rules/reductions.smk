# A reduction's id is a hash of its raw file and its options. So it is an edit of the readings, and
# not their file's time, that makes Snakemake reduce them again.


rule reduce:
    """Reduce a rig's or a line's raw readings to ζ."""
    input:
        raw_files,
    output:
        f"{OUT}{REDUCTIONS_NAME}/{{reduction}}.json",
    log:
        f"{OUT}{REDUCTIONS_NAME}/{{reduction}}.log",
    benchmark:
        f"{OUT}{REDUCTIONS_NAME}/{{reduction}}.tsv"
    priority: FIRST
    localrule: True
    conda:
        "../envs/openfoam.yaml"
    params:
        job=job("reduce"),
    shell:
        "{params.job} > {log:q} 2>&1"
