#!/usr/bin/env bash
# Install what is missing, and nothing else. Usage: setup.sh python|cfd|test; each holds the last.
set -euo pipefail
need=${1:-cfd}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
conda_commands="conda env create --file envs/environment.yaml && conda activate beadloss && pip install -e ."
# Keep stdout for the command that follows, whose JSON a program may be reading.
exec >&2

fail() {
    echo "Error: $*"
    exit 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

apt_install() {
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null ||
            fail "ask an administrator to run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    # One unreachable third-party source fails the update, and the others may still serve.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        fail "apt-get could not install ${missing[*]}.
On Ubuntu, enable the universe repository first: sudo add-apt-repository universe"
}

find_python() {
    local name
    for name in python3 python3.13 python3.12 python3.11 python3.14; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    return 1
}

# The stamp holds what the environment was made from, and where: a moved one is made anew.
fingerprint() { (cd "$root" && pwd && cat pyproject.toml "envs/$1") | cksum; }

set_up_python() {
    local pins=$1 python
    [[ -x $venv/bin/python && $(cat "$venv/$pins.stamp" 2>/dev/null) == "$(fingerprint "$pins")" ]] &&
        return
    python=$(find_python) || fail "beadloss needs Python 3.11 or newer, and there is none on the PATH.
Ubuntu 22.04 has 3.10, and its python3.11 package is only a release candidate. There, run:
  sudo add-apt-repository ppa:deadsnakes/ppa && sudo apt-get install python3.12-venv
Or get everything from conda:
  $conda_commands"
    if ! "$python" -c 'import ensurepip' 2>/dev/null && has_apt; then
        apt_install "$python-venv"
    fi
    echo "Installing the packages of envs/$pins into .venv. This takes a minute or two."
    "$python" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --requirement "$root/envs/$pins" --editable "$root"
    # The test requirements hold the others.
    fingerprint requirements.txt >"$venv/requirements.txt.stamp"
    fingerprint "$pins" >"$venv/$pins.stamp"
}

if [[ $need == test ]]; then set_up_python requirements-test.txt; else set_up_python requirements.txt; fi
[[ $need == python ]] && exit

packages=()
if ! command -v gmshToFoam >/dev/null; then
    advice=$("$venv/bin/python" -P -c \
        'from beadloss.cases.openfoam.install import sourcing_advice; print(sourcing_advice())')
    [[ -z $advice ]] || fail "$advice
Then repeat your command. Nothing was installed with apt-get."
    packages+=(openfoam)
fi
"$venv/bin/python" -P -c 'import gmsh' 2>/dev/null ||
    packages+=(libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1)
if ((${#packages[@]})); then
    has_apt || fail "OpenFOAM or gmsh's libraries are missing, and there is no apt-get here.
Source your OpenFOAM's etc/bashrc, or get everything from conda:
  $conda_commands"
    apt_install "${packages[@]}"
fi

if [[ $need == test ]] && has_apt; then
    packages=(git locales)
    command -v chromium >/dev/null || command -v chromium-browser >/dev/null || packages+=(chromium)
    # Only CI, or a developer who asks, gets Slurm: its packages start services.
    if [[ ${CI:-} == true || -n ${BEADLOSS_TEST_SLURM:-} ]]; then
        packages+=(slurmctld slurmd slurm-client munge)
    fi
    apt_install "${packages[@]}"
fi
