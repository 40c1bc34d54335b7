#!/usr/bin/env bash
# Includes flow one way, as docs/development.md has it. Usage: layers_test.sh SOURCE_FOLDER
set -euo pipefail
cd "$1/include/sphermite"

# A folder includes only itself, detail, and the folders before it.
earlier='detail'
for folder in sh filter layout map bake ray grid probe io; do
    earlier+="|$folder"
    if grep -rE '#include <sphermite/[a-z]+/' "$folder" | grep -vE "<sphermite/($earlier)/"; then
        echo "$folder includes a later folder" >&2
        exit 1
    fi
done
[[ $(find . -mindepth 1 -type d | wc -l) == 10 ]]

# Each header with code hides the platforms' macros, and gives them back.
grep -rl '^namespace' . ../../vulkan/include | grep -v compiled.hpp | while read -r header; do
    if ! grep -q hide_macros.inc "$header" || ! tail -n 1 "$header" | grep -q restore_macros.inc; then
        echo "$header must include hide_macros.inc, and end with restore_macros.inc" >&2
        exit 1
    fi
done

# Sampling needs neither Eigen nor xsimd nor files.
for header in filter/*.hpp layout/*.hpp map/view.hpp grid/view.hpp; do
    if c++ -std=c++20 -M -I.. -isystem /usr/include/eigen3 -x c++ "$header" | grep -E 'Eigen|xsimd|fstream'; then
        echo "$header is heavy" >&2
        exit 1
    fi
done

# Each shader function with no prefix has a C++ twin of its name.
grep -rhoP '^\w+ \K(?!sphermite)\w+(?=\()|^SPHERMITE_CUBE_SAMPLER\(\K\w+' ../../shaders/sphermite | sort -u | while read -r name; do
    grep -rqw "$name" . || { echo "$name has no C++ twin" >&2 && exit 1; }
done
