# Each job takes a batch of cases through one stage, and leaves a record of how each fared. A case
# that fails does not fail its job. Inputs are ancient: a case's id, not a file's time, tells
# whether it is solved.

# Each rule's kind of batch, the record that it waits for, and the one that it writes.
STAGES = {
    # Solve developed pipe flow, for the inlets and for λ.
    "straight": ("pipes", "plan", "straight"),
    # Mesh each bead with gmsh.
    "geometry": ("batch", "plan", "geometry"),
    # Write each OpenFOAM case, and check its mesh.
    "case": ("batch", "{batch}/geometry", "case"),
    # Run the solver until ζ has settled.
    "solve": ("batch", "{batch}/case", "solve"),
    # Read ζ from the wall pressure.
    "taps": ("batch", "{batch}/solve", "taps"),
    # Run the last four as one job, so that a batch waits in a cluster's queue once.
    "cluster_batch": ("cluster_batch", "plan", "taps"),
}

for order, (stage, (batch, before, record)) in enumerate(STAGES.items()):
    solves_beads = stage in ("solve", "cluster_batch")

    rule:
        name:
            stage
        input:
            ancient(f"{OUT}runs/{{run}}/{before}.json"),
            straight_pipes if solves_beads else [],
        output:
            f"{OUT}runs/{{run}}/{{{batch}}}/{record}.json",
        log:
            f"{OUT}runs/{{run}}/{{{batch}}}/{stage}.log",
        benchmark:
            f"{OUT}runs/{{run}}/{{{batch}}}/{stage}.tsv"
        priority: priority(order)
        conda:
            "../envs/openfoam.yaml"
        threads: batch_cores if solves_beads else 1
        resources:
            **cluster_resources(),
        params:
            job=job(stage),
        shell:
            "{params.job} > {log:q} 2>&1"
