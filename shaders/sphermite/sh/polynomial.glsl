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

// Drivers do not unroll these nested loops, which leaves the numbers in memory and costs ten times the time. So the
// powers and the orders are written out, and fold away with a constant degree.
#define SPHERMITE_LAST_EIGHT(statement, last) \
    statement(last + 7) statement(last + 6) statement(last + 5) statement(last + 4) \
    statement(last + 3) statement(last + 2) statement(last + 1) statement(last)

// The next row, of degrees from `first` on, as a polynomial in w (xy) with its derivative in z (zw).
vec4 sphermiteHornerRow(int map, inout int next, int degree, bool even, int first, float z) {
    int count = max(degree - first + 2, 0) / 2 * (1 - int(even) * (first & 1));
    float w = 2.0 * z * z - 1.0;
    vec4 row = vec4(0.0);
    next += count;
#define SPHERMITE_POWER(k) if (first + 2 * (k) <= 16 && k < count) { row = row * w + vec4(sphermiteFetchShPair(map, next - 1 - (k)), row.xy); }
    SPHERMITE_POWER(8) SPHERMITE_LAST_EIGHT(SPHERMITE_POWER, 0)
    return vec4(row.xy, 4.0 * z * row.zw);
}

void sphermiteHornerOrder(int map, inout int next, inout SphermiteOrderSum sum, int degree, bool even, vec3 d, int m) {
    if (m <= degree) {
        vec4 evenRow = sphermiteHornerRow(map, next, degree, even, m, d.z);
        vec4 oddRow = sphermiteHornerRow(map, next, degree, even, m + 1, d.z);
        sphermiteAddOrder(sum, d, evenRow + d.z * oddRow + vec4(0.0, 0.0, oddRow.xy));
    }
}

// Give `degree` and `even` as constants. The degree may be up to 16; above that float loses too much in this form.
SphermiteSample sampleShPolynomial(int map, int degree, bool even, vec3 direction) {
    vec3 d = normalize(direction);
    SphermiteOrderSum sum = SphermiteOrderSum(vec2(0.0), vec2(0.0), vec2(0.0));
    int next = 0;
#define SPHERMITE_ORDER(m) sphermiteHornerOrder(map, next, sum, degree, even, d, m);
    SPHERMITE_ORDER(16) SPHERMITE_LAST_EIGHT(SPHERMITE_ORDER, 8) SPHERMITE_LAST_EIGHT(SPHERMITE_ORDER, 0)
    return sphermiteFinishOrders(sum, d);
}

#undef SPHERMITE_ORDER
#undef SPHERMITE_POWER
#undef SPHERMITE_LAST_EIGHT

#endif
