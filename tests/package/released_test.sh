#!/usr/bin/env bash
# The examples and shaders of each release, unchanged, build and run against today's tree.
# Usage: released_test.sh SOURCE_FOLDER BUILD_FOLDER [PYTHON]
set -euo pipefail
source=$1 build=$2 python=${3:-}
releases=(f69e078 9e1826c 739ae50)
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

# Most programs are the same in several releases, and run once.
is_new() { mkdir "seen-$(sha256sum <"$1" | cut -c 1-32)" 2>/dev/null; }

for release in "${releases[@]}"; do
    if ! git -C "$source" cat-file -e "$release^{commit}"; then
        echo "SKIPPED: this needs the git history"
        [[ -n ${CI:-} ]] && exit 1
        exit 77
    fi
    mkdir "$release"
    git -C "$source" archive "$release" examples shaders tests/gpu tests/support benchmarks | tar -x -C "$release"
    rm -r "$release/shaders/sphermite"
    ln -s "$source/shaders/sphermite" "$release/shaders/sphermite"
    while read -r shader; do
        words=$(glslc --target-env=vulkan1.1 -Werror -mfmt=c -I "$release/shaders" "$shader" -o -)
        # An example includes its shaders as headers: a.frag is spirv::a_frag in a_frag.hpp.
        name=$(basename "$shader" | tr . _)
        printf '#include <cstdint>\nnamespace spirv { constexpr std::uint32_t %s[] = %s; }\n' "$name" "$words" \
            >"$release/examples/$name.hpp"
    done < <(find "$release" -name '*.vert' -o -name '*.frag' -o -name '*.comp')
    cp "$source/tests/package/other_names.cpp" "$release/examples"
    for example in "$release"/examples/*.cpp; do
        compile=(c++ -std=c++20 -O1 -Wall -Werror -DSPHERMITE_COMPILED -I "$source/include" -I "$source/vulkan/include" "$example")
        "${compile[@]}" -E -P -o example.ii
        if is_new example.ii; then
            echo "$example"
            "${compile[@]}" "$build/vulkan/libsphermite-vulkan.a" "$build/libsphermite-compiled.a" -lvulkan -ldl -pthread -o example
            ./example
        fi
    done
    git -C "$source" archive "$release" README.md docs | tar -x -C "$release" --exclude figures
    for page in "$release"/README.md "$release"/docs/*.md; do
        awk '/^```/ { inside = /python$/; next } inside' "$page" >example.py
        if [[ -n $python && -s example.py ]] && is_new example.py; then
            "$python" example.py
        fi
    done
done
