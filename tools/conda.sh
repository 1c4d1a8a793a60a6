#!/bin/sh
# Usage: tools/conda.sh FOLDER PACKAGE...
# Installs packages of conda-forge, and of no other channel, into the environment at FOLDER. It
# makes that environment if need be, and needs no root.
set -eu

folder=$1
shift

# Where these are functions of the user's shell, the two variables name their programs.
for manager in micromamba mamba conda "${MAMBA_EXE-}" "${CONDA_EXE-}"; do
  command -v "$manager" >/dev/null 2>&1 || continue
  if [ -s "$folder/conda-meta/history" ]; then action=install; else action=create; fi
  echo "Installing from conda-forge into $folder: $*" >&2
  "$manager" "$action" --yes --quiet --prefix "$folder" \
    --override-channels --channel conda-forge "$@"
  exit
done

cat >&2 <<'TEXT'
Packages can come from conda-forge with no root, but that needs micromamba, mamba or conda.
To get one, follow "Micromamba Installation" in the documentation of Mamba (it is a single file
for a folder in your PATH), or install Miniforge. On a cluster, try `module avail conda`.
TEXT
exit 1
