# The summaries run one after another, since each lists its files in beadloss-files.json.

# Each rule's inputs.
STEPS = {
    # Record which cases this run solves, and in which batches.
    "plan": [],
    # Tabulate the cases, and the study's own welds. The reductions are not ancient: Snakemake would
    # then skip every summary whenever it repeats one.
    "table": [
        ancient(PLAN),
        *(ancient(f"{OUT}runs/{name}/taps.json") for name in SCHEDULE.case_batches),
        *(OUT + reduction_name(each) for each in SCHEDULE.reductions),
    ],
    # Fit ζ(d0/d, b/d, Re, rounding), and tabulate the pipe sizes.
    "fit": written_by("table"),
    # Check the results against the measurements and the known answers.
    "validate": [OUT + CASES_NAME, *written_by("fit")],
    # Write the figures and the verdict as one page, and the data sheet.
    "report": [OUT + CASES_NAME, *written_by("fit"), *written_by("validate")],
}

for step, inputs in STEPS.items():

    rule:
        name:
            step
        input:
            inputs,
        output:
            PLAN if step == "plan" else [report(f, category="Results") for f in written_by(step)],
        log:
            f"{OUT}runs/{SCHEDULE.run}/{step}.log",
        benchmark:
            f"{OUT}runs/{SCHEDULE.run}/{step}.tsv"
        localrule: True
        conda:
            "../envs/openfoam.yaml"
        params:
            job=job(step),
        shell:
            "{params.job} > {log:q} 2>&1"
