// Lookups in an array texture or a buffer, and direct sums of SH.
#version 450
#include "../tests/support/table_fetches.glsl"
layout(local_size_x = 64) in;

layout(constant_id = 6) const int degree = 8;
layout(constant_id = 7) const int polynomialTexels = 1;

#include "common/polynomial_registers.glsl"

SphermiteSample lookUp(vec3 direction) {
    return method == methodExact ? sampleShPolynomial(0, degree, true, direction) : sampleTable(direction);
}

#include "support/query_loop.glsl"

void main() {
    // One function for all queries, with its numbers in registers: the best case for direct evaluation.
    LOAD_POLYNOMIAL
    sumLookups();
}
