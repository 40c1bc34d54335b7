#!/usr/bin/env bash
# Packs a built extension as a wheel, and installs it in an environment that also sees the system's packages.
# Usage: install.sh PYTHON EXTENSION ENVIRONMENT_FOLDER
set -euo pipefail
python=$1 extension=$(realpath "$2") environment=$(realpath -m "$3")
source=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# setuptools leaves its files beside the source, so it gets a copy.
(cd "$source" && cp -r --parents pyproject.toml setup.py README.md LICENSE python/{sphermite,commands.py.in,write_commands.py} include/sphermite/version.hpp "$scratch")
[[ -x $environment/bin/python ]] || "$python" -m venv --system-site-packages --without-pip "$environment"
rm -f "$environment"/sphermite-*.whl
pip=("$environment/bin/python" -m pip --quiet --disable-pip-version-check)
SPHERMITE_EXTENSION=$extension "${pip[@]}" wheel --no-index --no-build-isolation --no-deps --wheel-dir "$environment" "$scratch"
"${pip[@]}" install --no-index --no-deps --force-reinstall "$environment"/sphermite-*.whl
