#!/usr/bin/env bash
# Installs the Python package where there is only a compiler, CMake and the library's dependencies: from a source
# distribution, and from the git URL. `./run fresh` runs it as root in a minimal Debian, at the top of a clone.
set -euo pipefail
source=$PWD
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends g++ make cmake git libglm-dev libeigen3-dev \
    libxsimd-dev python3-{dev,venv,numpy,pybind11,setuptools,wheel,build} >/dev/null
cd "$(mktemp -d)"
python3 -m build --no-isolation --sdist --outdir . "$source" >/dev/null

for from in sphermite-*.tar.gz "git+file://$source"; do
    python3 -m venv --clear --system-site-packages environment
    environment/bin/pip install --quiet --no-index --no-build-isolation --no-cache-dir "$from"
    environment/bin/python "$source/tests/package/python_bare.py"
    echo "It works from $from"
done
