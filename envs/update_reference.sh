#!/usr/bin/env bash
# Solve the cases that the shipped data of a built-in study lacks, or with --all every case, and
# take them in. The default study is `reference`.
#   update_reference.sh [--study NAME] [--all] [DIR [FLAG...]]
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
update() { "$python" "$root/scripts/update_shipped.py" "$@"; }
if [[ ${1:-} == --refit ]]; then
    update
else
    solved=$study
    if [[ ${1:-} == --all ]]; then
        shift
    else
        "$root/envs/setup.sh" cfd
        scratch=$(mktemp -d)
        trap 'rm -r "$scratch"' EXIT
        solved=$scratch/$study.yaml
        update --lacking "$study" >"$solved"
        [[ -s $solved ]] || { echo "The shipped $study study has every case." && exit; }
    fi
    out=${1:-results/$study}
    # A failed gate (3) is a result, and is shipped as such. A failed case (1) stops here.
    "$root/run" run "$solved" --out "$out" "${@:2}" || (($? == 3))
    update "$study" "$out"
fi
"$python" "$root/docs/refresh.py"
