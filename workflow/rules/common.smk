PLAN = f"{OUT}runs/{SCHEDULE.run}/plan.json"
# One priority for each stage of each batch.
RANKS = 6
FIRST = RANKS * (len(SCHEDULE.batches) + 2)


wildcard_constraints:
    run=r"\d+-[0-9a-f]+",
    batch=r"b\d+",
    cluster_batch=r"c\d+",
    pipes=r"s\d+",
    reduction=r"[0-9a-f]+",


def job(step):
    """Give the whole command of a step, which needs nothing from the environment.

    Snakemake repeats no finished job for a change in a parameter that is a function of `threads`.
    """
    return lambda wildcards, threads: SESSION.command(
        step, "/".join(wildcards), threads, workflow.execution_settings
    )


def written_by(step):
    return [OUT + name for name in SCHEDULE.written_by[step]]


def batch_of(wildcards):
    return SCHEDULE.batches["/".join(wildcards)]


def priority(step):
    """Rank jobs so that each batch finishes all its stages before the next one starts."""
    return lambda wildcards: RANKS * batch_of(wildcards).rank + step


def batch_cores(wildcards):
    return batch_of(wildcards).cores


def straight_pipes(wildcards):
    return [ancient(f"{OUT}runs/{name}/straight.json") for name in batch_of(wildcards).pipes]


def raw_files(wildcards):
    """Snakemake would take braces in a path for a wildcard. The id covers such a file too."""
    paths = map(SESSION.path_to, SCHEDULE.reductions[wildcards.reduction])
    return [ancient(path) for path in paths if "{" not in path]


def cluster_resources():
    if SCHEDULE.cluster is None:
        return {}
    return SCHEDULE.cluster | {
        "runtime": lambda wildcards: batch_of(wildcards).minutes,
        "mem_mb": lambda wildcards: batch_of(wildcards).memory_mb,
    }
