# Two faults of Snakemake's cluster executors, mended in every process that reads the workflow.

import os
import shlex
import sys

from snakemake.jobs import GroupJob

PYTHON = sys.executable
if shlex.quote(PYTHON) != PYTHON:
    # This path goes into a job's command unquoted, so it is found by name instead.
    os.environ["PATH"] = os.pathsep.join([os.path.dirname(PYTHON), os.environ["PATH"]])
    sys.executable = os.path.basename(PYTHON)


def log_group_error(job, msg=None, *args, log_error=GroupJob.log_error, **kwargs):
    """Snakemake drops the executor's message for a group, and with it why sbatch refused."""
    log_error(job, msg, *args, **kwargs)
    if msg:
        logger.error(msg)


GroupJob.log_error = log_group_error
