#!/usr/bin/env bash
# CPU seconds to compile against this tree and against an earlier commit: the least of three alternating runs.
# Usage: compile_time.sh COMMIT
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT
git -C "$source" archive "$1" include | tar -x
echo '#include <glm/glm.hpp>' >glm.cpp
echo '#include <sphermite/sphermite.hpp>' >include.cpp
git -C "$source" show "$1:examples/bake_and_sample.cpp" >example.cpp

TIMEFORMAT='%U %S'
measure() {
    { time c++ -std=c++20 -O2 -isystem /usr/include/eigen3 -c "${@:2}"; } 2>&1 | awk -v name="$1" '{ print name, $1 + $2 }'
}
for _ in 1 2 3; do
    measure glm glm.cpp
    for file in include example; do
        measure "$file/$1" -I include "$file.cpp"
        measure "$file/now" -I "$source/include" "$file.cpp"
    done
    measure example/compiled -I "$source/include" -DSPHERMITE_COMPILED example.cpp
done | sort -k 1,1 -k 2,2n | awk '!seen[$1]++'
