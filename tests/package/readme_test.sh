#!/usr/bin/env bash
# Each line of C++ and GLSL in the README is a line of an example that the tests build. Usage: readme_test.sh SOURCE_FOLDER
set -euo pipefail
cd "$1"
count=0
while read -r line; do
    grep -qF -- "$line" examples/bake_and_sample.cpp examples/sample_map.frag || { echo "not in an example: $line" && exit 1; }
    count=$((count + 1))
done < <(awk '/^```/ { code = /cpp|glsl/; next } code' README.md)
((count >= 10))
