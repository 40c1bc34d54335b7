#!/usr/bin/env bash
# Each public header compiles alone with no warning. Usage: headers_test.sh SOURCE_FOLDER COMPILER...
set -euo pipefail
cd "$1"
flags=(-std=c++20 -fsyntax-only -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -Iinclude -Ivulkan/include
    -isystem /usr/include/eigen3)
for compiler in "${@:2}"; do
    find include vulkan/include -name '*.hpp' -print0 |
        xargs -0 -P "$(getconf _NPROCESSORS_ONLN)" -I '{}' "$compiler" "${flags[@]}" -include '{}' -x c++ /dev/null
    echo "Every header compiles alone with $compiler."
done
