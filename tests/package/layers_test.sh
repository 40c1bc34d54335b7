#!/usr/bin/env bash
# Includes flow one way, as docs/architecture.md has it. Usage: layers_test.sh SOURCE_FOLDER
set -euo pipefail
source=$(realpath "$1")
check=$source/tests/package/layers.awk
internal=$(cd "$source/vulkan/src" && echo *.hpp)

# Prints each include that points the wrong way, and each folder that has no place in the order.
wrong_includes() {
    # A trial tree has only some of the folders.
    (cd "$1" && { find include shaders vulkan toolkit cli python examples benchmarks tests -type f \
        -regex '.*\.\([ch]pp\|inc\|glsl\|vert\|frag\|comp\)' -print0 2>/dev/null || true; } | xargs -0 awk -v internalHeaders="$internal" -f "$check")
}
if wrong_includes "$source" | grep .; then exit 1; fi

# The check itself must see each kind of fault.
trial=$(mktemp -d)
trap 'rm -r "$trial"' EXIT
while read -r file include; do
    rm -rf "${trial:?}"/*
    mkdir -p "$trial/$(dirname "$file")"
    echo "#include $include" >"$trial/$file"
    [[ $(wrong_includes "$trial") == "$file"* ]] || { echo "$file may include $include unseen" >&2 && exit 1; }
done <<'FAULTS'
include/sphermite/sh/a.hpp <sphermite/bake/bake.hpp>
include/sphermite/detail/a.hpp <sphermite/map/map.hpp>
include/sphermite/new/a.hpp <vector>
shaders/sphermite/ray/a.glsl "../../common/view.glsl"
vulkan/src/a.cpp "read/volume/volume.hpp"
toolkit/read/a.cpp <sphermite/vulkan/device.hpp>
toolkit/read/a.cpp "make/any_map.hpp"
toolkit/make/a.cpp "scene/shot.hpp"
toolkit/scene/a.cpp <CLI/CLI.hpp>
toolkit/scene/a.cpp <iostream>
toolkit/scene/a.cpp "context.hpp"
toolkit/scene/a.cpp "for_toolkit.hpp" // vulkan::detail::Context
toolkit/make/a.cpp "for_toolkit.hpp"
toolkit/options/a.cpp "read/formats.hpp"
python/native/a.cpp "commands.hpp"
python/native/a.cpp <CLI/CLI.hpp>
benchmarks/a.cpp "commands.hpp"
FAULTS

cd "$source/include/sphermite"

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
