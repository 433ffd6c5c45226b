executor: slurm
# Where a cluster keeps no accounting, beadloss answers this from the queue.
slurm-status-command: sacct
slurm-init-seconds-before-status-checks: 5
latency-wait: 60
