executor: slurm
# beadloss answers this from the queue, and from the accounting if there is any.
slurm-status-command: sacct
slurm-init-seconds-before-status-checks: 5
latency-wait: 60
