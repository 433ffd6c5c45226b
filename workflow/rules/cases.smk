# Each job takes a batch of cases through one stage. On a cluster a batch's four are one job.


def priority(stage):
    """Dear batches first, and each batch through to its end before the next is begun."""
    return lambda wildcards: 4 * BATCHES[wildcards.batch]["rank"] + stage


rule straight:
    input:
        "batches/{pipes}.json",
    output:
        touch("done/{pipes}.straight"),
    priority: 4 * len(BATCHES) + 4
    resources:
        **RESOURCES,
        runtime=lambda wildcards: BATCHES[wildcards.pipes]["minutes"],
    shell:
        "{PYTHON:q} -m beadloss.workflow.job straight {wildcards.pipes}"


rule geometry:
    input:
        "batches/{batch}.json",
    output:
        touch("done/{batch}.geometry"),
    group:
        "batch"
    priority: priority(0)
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.job geometry {wildcards.batch}"


rule case:
    input:
        "done/{batch}.geometry",
    output:
        touch("done/{batch}.case"),
    group:
        "batch"
    priority: priority(1)
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.job case {wildcards.batch}"


rule solve:
    input:
        "done/{batch}.case",
        lambda wildcards: expand("done/{pipes}.straight", pipes=BATCHES[wildcards.batch]["pipes"]),
    output:
        touch("done/{batch}.solve"),
    group:
        "batch"
    priority: priority(2)
    resources:
        **RESOURCES,
        # A group's time limit is the sum of its jobs' limits, so this one carries it all.
        runtime=lambda wildcards: BATCHES[wildcards.batch]["minutes"],
    shell:
        "{PYTHON:q} -m beadloss.workflow.job solve {wildcards.batch}"


rule taps:
    input:
        "done/{batch}.solve",
    output:
        touch("done/{batch}.taps"),
    group:
        "batch"
    priority: priority(3)
    resources:
        **RESOURCES,
        runtime=0,
    shell:
        "{PYTHON:q} -m beadloss.workflow.job taps {wildcards.batch}"
