executor: slurm
# squeue works on clusters that keep no accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
latency-wait: 60
