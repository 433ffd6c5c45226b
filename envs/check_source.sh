#!/usr/bin/env bash
# mypy and the import-direction check. Neither follows setuptools' package-dir mapping, so both
# run on a temporary tree of links laid out as the installed package is.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
cp -Rs "$root/beadloss" "$tree/beadloss"
for stage in analysis cases geometry hydraulics readers report workflow; do
    cp -Rs "$root/$stage" "$tree/beadloss/$stage"
done
cd "$tree"
"$root/.venv/bin/python" -m mypy --config-file "$root/pyproject.toml" --cache-dir "$root/.mypy_cache" -p beadloss
"$root/.venv/bin/lint-imports" --config "$root/pyproject.toml" --no-cache
