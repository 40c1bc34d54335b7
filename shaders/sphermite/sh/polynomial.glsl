// The fastest form of an SH expansion of low degree, from the numbers of the C++ `shPolynomial`.
#ifndef SPHERMITE_SH_POLYNOMIAL_GLSL
#define SPHERMITE_SH_POLYNOMIAL_GLSL

#include "../types.glsl"

// You define this: numbers 2 * index and 2 * index + 1.
vec2 sphermiteFetchShPair(int map, int index);

// Complex Horner sums over the orders, of the value and its derivatives in x and z.
struct SphermiteOrderSum {
    vec2 total;
    vec2 perX;
    vec2 perZ;
};

vec2 sphermiteComplexStep(vec2 sum, vec2 point, vec2 term) {
    return vec2(sum.x * point.x + (term.x - sum.y * point.y), sum.x * point.y + (term.y + sum.y * point.x));
}

// `order` holds one order's weight in xy, and its derivative in z in zw.
void sphermiteAddOrder(inout SphermiteOrderSum sum, vec3 d, vec4 order) {
    sum.perX = sphermiteComplexStep(sum.perX, d.xy, sum.total);
    sum.perZ = sphermiteComplexStep(sum.perZ, d.xy, order.zw);
    sum.total = sphermiteComplexStep(sum.total, d.xy, order.xy);
}

SphermiteSample sphermiteFinishOrders(SphermiteOrderSum sum, vec3 d) {
    vec3 spatial = vec3(sum.perX.x, -sum.perX.y, sum.perZ.x);
    return SphermiteSample(sum.total.x, spatial - dot(spatial, d) * d);
}

// The next row, of degrees from `first` on, as a polynomial in w (xy) with its derivative in z (zw).
vec4 sphermiteHornerRow(int map, inout int next, int degree, bool even, int first, float z) {
    int count = first > degree || (even && (first & 1) != 0) ? 0 : (degree - first) / 2 + 1;
    float w = 2.0 * z * z - 1.0;
    vec4 row = vec4(0.0);
    for (int k = 0; k < count; ++k) {
        row = row * w + vec4(sphermiteFetchShPair(map, next + k), row.xy);
    }
    next += count;
    return vec4(row.xy, 4.0 * z * row.zw);
}

void sphermiteHornerOrder(int map, inout int next, inout SphermiteOrderSum sum, int degree, bool even, vec3 d, int m) {
    if (m <= degree) {
        vec4 evenRow = sphermiteHornerRow(map, next, degree, even, m, d.z);
        vec4 oddRow = sphermiteHornerRow(map, next, degree, even, m + 1, d.z);
        sphermiteAddOrder(sum, d, evenRow + d.z * oddRow + vec4(0.0, 0.0, oddRow.xy));
    }
}

// Give `degree` and `even` as constants. Compilers do not unroll a loop whose inner loop varies in length, so the
// orders up to 16 are written out: that keeps the numbers in registers.
SphermiteSample sampleShPolynomial(int map, int degree, bool even, vec3 direction) {
    vec3 d = normalize(direction);
    SphermiteOrderSum sum = SphermiteOrderSum(vec2(0.0), vec2(0.0), vec2(0.0));
    int next = 0;
    for (int m = degree; m > 16; --m) {
        sphermiteHornerOrder(map, next, sum, degree, even, d, m);
    }
    sphermiteHornerOrder(map, next, sum, degree, even, d, 16);
#define SPHERMITE_FOUR_ORDERS(top) \
    sphermiteHornerOrder(map, next, sum, degree, even, d, top); \
    sphermiteHornerOrder(map, next, sum, degree, even, d, top - 1); \
    sphermiteHornerOrder(map, next, sum, degree, even, d, top - 2); \
    sphermiteHornerOrder(map, next, sum, degree, even, d, top - 3)
    SPHERMITE_FOUR_ORDERS(15);
    SPHERMITE_FOUR_ORDERS(11);
    SPHERMITE_FOUR_ORDERS(7);
    SPHERMITE_FOUR_ORDERS(3);
#undef SPHERMITE_FOUR_ORDERS
    return sphermiteFinishOrders(sum, d);
}

#endif
