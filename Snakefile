include: "workflow/Snakefile"


# Snakemake takes no default target from an included file.
rule study:
    input:
        rules.all.input,
    localrule: True
