#!/usr/bin/env bash
# Run the tests that need no CFD with the lowest versions that pyproject.toml admits. Needs uv.
#   test_lowest.sh [PYTEST-ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python=$scratch/venv/bin/python

uv venv --quiet --seed --python 3.11 "$scratch/venv"
uv pip compile --quiet pyproject.toml --resolution lowest-direct --python "$python" \
    --output-file "$scratch/lowest.txt"
# The tests' own tools have no lower limits, and take their newest versions.
uv pip install --quiet --python "$python" --constraint "$scratch/lowest.txt" --editable '.[test]'
"$python" -m pytest -n auto --maxprocesses 4 --dist loadgroup -m "not cfd" "$@"
