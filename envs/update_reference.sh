#!/usr/bin/env bash
# Solve the reference study, and make it the shipped data.
# Usage: update_reference.sh [DIR [FLAG...]]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-results/reference}
# A failed gate (3) is a result, and is shipped as such. A failed case (1) stops here.
"$root/run" run reference --out "$out" "${@:2}" || (($? == 3))
cp "$out"/{cases.csv,correlation.json,validation.json} "$root/analysis/data/reference/"
"$root/.venv/bin/python" "$root/docs/refresh.py"
