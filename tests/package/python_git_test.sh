#!/usr/bin/env bash
# Installs HEAD from its git URL with no index, which compiles everything, and runs the README's example.
# Usage: python_git_test.sh PYTHON SOURCE_FOLDER
set -euo pipefail
python=$1 source=$(realpath "$2")
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

"$python" -m venv --system-site-packages environment
environment/bin/pip install --quiet --no-index --no-build-isolation "git+file://$source"
awk '/^```/ { inside = /python$/; next } inside' "$source/README.md" >example.py
test -s example.py
environment/bin/python example.py
