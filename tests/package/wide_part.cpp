// One file, built twice: as a program for any x86-64, and with WIDE as a shared library for AVX2. Both bake.
// docs/building.md says why the wide part must not simply be linked in.
#include <sphermite/bake/bake.hpp>

namespace {

double bakeAndSample() {
    return sphermite::bake<sphermite::Cube>([](glm::dvec3 d) { return d.z; }, 8).value(glm::dvec3(0, 0, 1));
}

} // namespace

[[gnu::visibility("default")]] double bakeWithAvx2();

#if defined(WIDE)
double bakeWithAvx2() {
    return bakeAndSample();
}
#else
// NOLINTNEXTLINE(bugprone-exception-escape): one that escapes fails the test.
int main() {
    const double value = __builtin_cpu_supports("avx2") ? bakeWithAvx2() : bakeAndSample();
    return std::abs(value - 1) < 1e-3 ? 0 : 1;
}
#endif
