rule fit:
    input:
        [f"done/{batch}.taps" for batch in BATCHES if batch.startswith("b")],
    output:
        touch("done/fit"),
    shell:
        "{PYTHON:q} -m beadloss.workflow.job fit"


rule validate:
    input:
        "done/fit",
    output:
        touch("done/validate"),
    shell:
        "{PYTHON:q} -m beadloss.workflow.job validate"


rule report:
    input:
        "done/validate",
    output:
        touch("done/report"),
    shell:
        "{PYTHON:q} -m beadloss.workflow.job report"
