#!/usr/bin/env bash
# Mistakes that a compiler or a linker must explain. Usage: messages_test.sh SOURCE_FOLDER
set -euo pipefail
compile=(c++ -std=c++20 -DSPHERMITE_COMPILED -I "$1/include" -x c++)
cd "$(mktemp -d)"
trap 'rm -r "$PWD"' EXIT

# Each wrong callable gets one error, which says what is expected.
cat >wrong.cpp <<'CODE'
#include <sphermite/sphermite.hpp>
using namespace sphermite;
int main() {
    bake<Cube>([](double x, double y, double z) { return x + y + z; }, 4).value(glm::vec3(1));
    bakeFiltered<Cube>([](glm::dvec3) {}, 4);
    bakeToTolerance<Cube>([](glm::dvec3) { return "text"; }, 0.1);
    bake<2>([](double x, double y) { return x * y; }, {GridAxis(0, 1, 2), GridAxis(0, 1, 2)});
    bake<2>([](glm::dvec2) {}, {GridAxis(0, 1, 2), GridAxis(0, 1, 2)});
    sh::project([](double x) { return x; }, sh::Band(2));
}
CODE
"${compile[@]}" -fsyntax-only wrong.cpp 2>errors.txt && exit 1
cat errors.txt
[[ $(grep -c 'error:' errors.txt) == 6 && $(grep -c 'error:.*Sphermite: expected a callable' errors.txt) == 6 ]]

# A broken precondition stops a program that has its asserts on.
cat >channel.cpp <<'CODE'
#include <sphermite/layout/cube.hpp>
#include <sphermite/map/map.hpp>
int main() { return int(sphermite::Map<sphermite::Cube>(sphermite::Cube(1), std::vector<float>(96)).value(glm::vec3(1), 1)); }
CODE
"${compile[@]}" channel.cpp -o channel
./channel 2>errors.txt && exit 1
grep 'channel < channels' errors.txt

# Aligned vectors in the program, and packed ones in the compiled library.
echo '#include <sphermite/detail/compiled.hpp>' | tee library.cpp >program.cpp
echo 'int main() {}' >>program.cpp
"${compile[@]}" -DSPHERMITE_IMPLEMENTATION -c library.cpp
"${compile[@]}" -DGLM_FORCE_INTRINSICS program.cpp -x none library.o
"${compile[@]}" -DGLM_FORCE_INTRINSICS -DGLM_FORCE_DEFAULT_ALIGNED_GENTYPES program.cpp -x none library.o 2>errors.txt && exit 1
grep buildSphermiteWithTheSameGlmDefinesAsYourProgram errors.txt
