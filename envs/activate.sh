# Sourced by ./run and the scripts here, which set `root`. Sets `venv` to the environment in use.
conda_venv=$root/.venv-conda
venv=$root/.venv
# The stamp is written last, so a cut-off installation does not count.
if [[ -f $conda_venv/conda.stamp ]]; then
    venv=$conda_venv
    # Unlike a virtual environment, conda's Python would import packages from ~/.local.
    export PYTHONNOUSERSITE=1
    # An OpenFOAM that the user has loaded comes first, and so do the system's other programs.
    if [[ -x $venv/bin/gmshToFoam ]] && ! command -v gmshToFoam >/dev/null; then
        export PATH=$PATH:$venv/bin WM_PROJECT_DIR=$venv
    fi
fi
