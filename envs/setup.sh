#!/usr/bin/env bash
# Install what is missing, and nothing else. Usage: setup.sh NEED, where each need holds the last:
#   lookup  the Python packages of the commands that need no CFD
#   python  all Python packages, with gmsh, VTK and Snakemake
#   cfd     OpenFOAM, and the libraries that gmsh links to
#   test    the tests' tools
# System packages come from apt where that is allowed, and otherwise from conda-forge.
set -euo pipefail
need=${1:-cfd}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/envs/activate.sh"
# Each of these files holds those before it.
all_pins=(requirements-lookup.txt requirements.txt requirements-test.txt)
case $need in
    lookup) pins=${all_pins[0]} ;;
    python | cfd) pins=${all_pins[1]} ;;
    test) pins=${all_pins[2]} ;;
    *) echo "Usage: setup.sh lookup|python|cfd|test" >&2 && exit 2 ;;
esac
[[ -e $root/.venv ]] && had_venv=true || had_venv=false
conda_advice="With no root, put conda, mamba or micromamba on the PATH (on a cluster, see \`module avail\`),
and repeat your command. It then takes what is missing from conda-forge."
# Keep stdout for the command that follows, whose JSON a program may be reading.
exec >&2

fail() {
    echo "Error: $*"
    exit 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

may_use_sudo() {
    local terminal answer
    command -v sudo >/dev/null || return 1
    for terminal in 0 2; do
        if [[ -t $terminal ]]; then
            printf 'Use sudo to install %s with apt-get? [y/N] ' "$*"
            read -r -u "$terminal" answer && [[ $answer == [yY]* ]] && sudo true
            return
        fi
    done
    sudo -n true 2>/dev/null
}

# Returns 1 if apt may not be used, and exits if it fails.
apt_install() {
    local package missing=() as_root=(env)
    has_apt || return 1
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if [[ $(id -u) != 0 ]]; then
        may_use_sudo "${missing[@]}" || return 1
        as_root=(sudo env)
    fi
    echo "Installing with ${as_root[1]:+sudo }apt-get: ${missing[*]}"
    # One unreachable third-party source fails the update, and the others may still serve.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        fail "apt-get could not install ${missing[*]}.
On Ubuntu, enable the universe repository first: sudo add-apt-repository universe"
}

find_conda() {
    local name
    # After `conda init`, the command may be a shell function, and these variables name its program.
    for name in micromamba mamba "${MAMBA_EXE:-}" conda "${CONDA_EXE:-}"; do
        command -v "$name" && return
    done
    return 1
}

# A stamp holds what an environment was made from, and where: a moved one is made anew.
fingerprint() { (cd "$root" && pwd && cat "$@") | cksum; }
is_stamped() { [[ $(cat "$venv/$1.stamp" 2>/dev/null) == "$(fingerprint "${@:2}")" ]]; }

# Usage: conda_install create|install GREP-ARGUMENTS, which choose among environment.yaml's packages.
conda_install() {
    local conda packages
    conda=$(find_conda) || fail "$conda_venv needs packages from conda-forge.
$conda_advice"
    packages=$(sed -n '/^dependencies:/,$ s/^  - //p' "$root/envs/environment.yaml" | grep "${@:2}")
    echo "Installing from conda-forge into .venv-conda, which needs no root:" $packages
    "$conda" "$1" --yes --quiet --prefix "$conda_venv" --override-channels --channel conda-forge \
        $packages >/dev/null || fail "$conda could not install those packages."
}

# Python and gmsh's libraries. OpenFOAM is added only if the user has none.
make_conda_venv() {
    rm -rf "$conda_venv"
    conda_install create -v ^openfoam
    echo '*' >"$conda_venv/.gitignore"
    fingerprint envs/environment.yaml >"$conda_venv/conda.stamp"
    source "$root/envs/activate.sh"
    install_pins
    $had_venv || rm -rf "$root/.venv"
}

find_python() {
    local name newest
    # From Python 3.14, a package of Snakemake's has to be compiled, so an older one comes first.
    for newest in 13 99; do
        for name in python3 python3.13 python3.12 python3.11 python3.14; do
            if "$name" -c "import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, $newest))" 2>/dev/null; then
                echo "$name"
                return
            fi
        done
    done
    return 1
}

make_venv() {
    local python cause
    if ! python=$(find_python); then
        cause="beadloss needs Python 3.11 or newer, and there is none on the PATH.
$conda_advice
Ubuntu 22.04 has 3.10, and its python3.11 package is only a release candidate. With root there, run:
  sudo add-apt-repository ppa:deadsnakes/ppa && sudo apt-get install python3.12-venv"
    elif "$python" -c 'import ensurepip' 2>/dev/null || apt_install "$python-venv"; then
        "$python" -m venv "$venv"
        install_pins
        return
    else
        cause="$python cannot make a virtual environment.
$conda_advice
Or ask an administrator for the package $python-venv."
    fi
    find_conda >/dev/null || fail "$cause"
    make_conda_venv
}

install_pins() {
    local each python=$venv/bin/python
    # The pins are complete, so nothing need be resolved.
    local wanted=(--quiet --no-deps --requirement "$root/envs/$pins" --editable "$root")
    echo "Installing the packages of envs/$pins into ${venv##*/}. This can take a minute."
    # uv is faster, but does not read pip's settings, which may name the only index in reach.
    if ! { command -v uv >/dev/null && uv pip install --python "$python" "${wanted[@]}"; }; then
        "$python" -m pip install --disable-pip-version-check --no-compile "${wanted[@]}"
    fi
    # A look-up compiles the few modules that it imports. A cluster's nodes may be unable to.
    # Some packages hold files that are not meant to compile.
    [[ $need == lookup ]] || "$python" -m compileall -qq -j 0 "$venv/lib" >/dev/null 2>&1 || true
    for each in "${all_pins[@]}"; do
        fingerprint pyproject.toml "envs/$each" >"$venv/$each.stamp"
        [[ $each != "$pins" ]] || break
    done
}

if [[ $venv != "$conda_venv" ]]; then
    [[ -x $venv/bin/python ]] && is_stamped "$pins" pyproject.toml "envs/$pins" || make_venv
elif ! is_stamped conda envs/environment.yaml; then
    # The old one is deleted first, so be sure that a new one can be made.
    find_conda >/dev/null || fail "$conda_venv has moved or is out of date, and must be made anew.
$conda_advice"
    make_conda_venv
elif ! is_stamped "$pins" pyproject.toml "envs/$pins"; then
    install_pins
fi
[[ $need == lookup || $need == python ]] && exit

packages=()
if ! command -v gmshToFoam >/dev/null; then
    advice=$("$venv/bin/python" -P -c \
        'from beadloss.cases.openfoam.install import sourcing_advice; print(sourcing_advice())')
    [[ -z $advice ]] || fail "$advice
Then repeat your command. No other OpenFOAM was installed."
    packages+=(openfoam)
fi
if [[ $venv != "$conda_venv" ]]; then
    "$venv/bin/python" -P -c 'import gmsh' 2>/dev/null ||
        packages+=(libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1)
    if ((${#packages[@]})) && ! apt_install "${packages[@]}"; then
        find_conda >/dev/null || fail "OpenFOAM or gmsh's libraries are missing, and apt may not be used.
$conda_advice
Or load your own OpenFOAM, or ask an administrator for these Debian packages: ${packages[*]}"
        make_conda_venv
    fi
fi
if [[ $venv == "$conda_venv" ]] && ! command -v gmshToFoam >/dev/null; then
    # Python is named again, so that the solver does not replace it.
    conda_install install -e ^openfoam -e ^python
fi

if [[ $need == test ]]; then
    packages=(git locales)
    command -v chromium >/dev/null || command -v chromium-browser >/dev/null || packages+=(chromium)
    # Ubuntu has no such package. Without a Firefox, its tests are skipped, but not in CI.
    if grep -qsx ID=debian /etc/os-release; then packages+=(firefox-esr); fi
    # Only CI, or a developer who asks, gets Slurm: its packages start services. MariaDB's do not.
    if [[ ${CI:-} == true || -n ${BEADLOSS_TEST_SLURM:-} ]]; then
        packages+=(slurmctld slurmd slurmdbd slurm-client munge)
        packages+=(mariadb-server-core mariadb-client-core)
    fi
    apt_install "${packages[@]}" || echo "apt may not be used. Some tests need: ${packages[*]}"
fi
