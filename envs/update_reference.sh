#!/usr/bin/env bash
# Solve a built-in study, by default `reference`, and make it the shipped data.
#   update_reference.sh [--study NAME] [DIR [FLAG...]]
# Or solve nothing, and remake the shipped JSON files from the shipped cases.csv.
#   update_reference.sh --refit
# Either then refreshes the docs. PYTHON names another interpreter than the clone's own.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/envs/activate.sh"
python=${PYTHON:-$venv/bin/python}
study=reference
if [[ ${1:-} == --study ]]; then
    study=${2:?--study needs the name of a built-in study}
    shift 2
fi
if [[ ${1:-} == --refit ]]; then
    "$python" "$root/scripts/update_shipped.py"
else
    out=${1:-results/$study}
    # A failed gate (3) is a result, and is shipped as such. A failed case (1) stops here.
    "$root/run" run "$study" --out "$out" "${@:2}" || (($? == 3))
    "$python" "$root/scripts/update_shipped.py" "$out"
fi
"$python" "$root/docs/refresh.py"
