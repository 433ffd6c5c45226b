rule fit:
    input:
        [f"done/{batch}.taps" for batch in BATCHES if batch.startswith("b")],
    output:
        "done/fit",
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job table && {PYTHON:q} -m beadloss.workflow.jobs.job fit && touch {output}"


rule validate:
    input:
        "done/fit",
    output:
        "done/validate",
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job validate && touch {output}"


rule report:
    input:
        "done/validate",
    output:
        "done/report",
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job report && touch {output}"


rule verdict:
    input:
        "done/report",
    output:
        "done/verdict",
    shell:
        "{PYTHON:q} -m beadloss.workflow.jobs.job verdict && touch {output}"
