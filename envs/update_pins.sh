#!/usr/bin/env bash
# Pin the packages that pyproject.toml asks for. Needs uv. Existing pins stay, unless `--upgrade`.
#   update_pins.sh [UV-PIP-COMPILE-ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/.."
only_for_cfd=(foamlib gmsh meshio psutil pyvista snakemake snakemake-executor-plugin-slurm)

pin() {
    uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header \
        --no-annotate --output-file "envs/$1" "${@:2}"
}

pin requirements-test.txt --extra cfd --extra test "$@"
pin requirements.txt --extra cfd --constraints envs/requirements-test.txt
pin requirements-lookup.txt --constraints envs/requirements.txt \
    --excludes <(printf '%s\n' "${only_for_cfd[@]}")
