# Each job takes a batch of cases through one stage. On a cluster a batch's four are one job.
# A job writes its own marker in done/. With touch(), Snakemake would write it for a cluster job
# that exits with 0 and has done nothing.


def priority(stage):
    """Dear batches first, and each batch through to its end before the next is begun."""
    return lambda wildcards: 4 * BATCHES[wildcards.batch]["rank"] + stage


rule straight:
    input:
        "batches/{pipes}.json",
    output:
        "done/{pipes}.straight",
    priority: 4 * len(BATCHES) + 4
    resources:
        **RESOURCES,
        runtime=lambda wildcards: BATCHES[wildcards.pipes]["minutes"],
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job straight {wildcards.pipes} && touch {output}"


rule geometry:
    input:
        "batches/{batch}.json",
    output:
        "done/{batch}.geometry",
    priority: priority(0)
    group:
        "batch"
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job geometry {wildcards.batch} && touch {output}"


rule case:
    input:
        "done/{batch}.geometry",
    output:
        "done/{batch}.case",
    priority: priority(1)
    group:
        "batch"
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job case {wildcards.batch} && touch {output}"


rule solve:
    input:
        "done/{batch}.case",
        lambda wildcards: expand("done/{pipes}.straight", pipes=BATCHES[wildcards.batch]["pipes"]),
    output:
        "done/{batch}.solve",
    priority: priority(2)
    group:
        "batch"
    resources:
        **RESOURCES,
        # A group's time limit is the sum of its jobs' limits, so this one carries it all.
        runtime=lambda wildcards: BATCHES[wildcards.batch]["minutes"],
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job solve {wildcards.batch} && touch {output}"


rule taps:
    input:
        "done/{batch}.solve",
    output:
        "done/{batch}.taps",
    priority: priority(3)
    group:
        "batch"
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job taps {wildcards.batch} && touch {output}"
