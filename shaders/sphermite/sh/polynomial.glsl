// The fastest form of an SH expansion of low degree.
#ifndef SPHERMITE_SH_POLYNOMIAL_GLSL
#define SPHERMITE_SH_POLYNOMIAL_GLSL

#include "../types.glsl"

// You define this: pair `index` of the table "polynomial". In C++ it is shPolynomial(expansion).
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

// Adds the power k of w, if the row has it. A row's powers fall toward its `last` pair.
void sphermiteHornerPower(inout vec4 row, int map, int last, int count, int first, float w, int k) {
    if (first + 2 * k <= 16 && k < count) {
        row = row * w + vec4(sphermiteFetchShPair(map, last - k), row.xy);
    }
}

// The next row, of degrees from `first` on, as a polynomial in w (xy) with its derivative in z (zw).
vec4 sphermiteHornerRow(int map, inout int next, int degree, bool even, int first, float z) {
    int count = max(degree - first + 2, 0) / 2 * (1 - int(even) * (first & 1));
    float w = 2.0 * z * z - 1.0;
    vec4 row = vec4(0.0);
    next += count;
    // Drivers do not unroll nested loops here, which leaves the numbers in memory and costs ten times the time. So the
    // powers and the orders are written out, and fold away with a constant degree.
    sphermiteHornerPower(row, map, next - 1, count, first, w, 8);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 7);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 6);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 5);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 4);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 3);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 2);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 1);
    sphermiteHornerPower(row, map, next - 1, count, first, w, 0);
    return vec4(row.xy, 4.0 * z * row.zw);
}

void sphermiteHornerOrder(int map, inout int next, inout SphermiteOrderSum sum, int degree, bool even, vec3 d, int m) {
    if (m <= degree) {
        vec4 evenRow = sphermiteHornerRow(map, next, degree, even, m, d.z);
        vec4 oddRow = sphermiteHornerRow(map, next, degree, even, m + 1, d.z);
        sphermiteAddOrder(sum, d, evenRow + d.z * oddRow + vec4(0.0, 0.0, oddRow.xy));
    }
}

// `d` has unit length.
SphermiteSample sphermiteSumPolynomial(int map, int degree, bool even, vec3 d) {
    SphermiteOrderSum sum = SphermiteOrderSum(vec2(0.0), vec2(0.0), vec2(0.0));
    int next = 0;
    sphermiteHornerOrder(map, next, sum, degree, even, d, 16);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 15);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 14);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 13);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 12);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 11);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 10);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 9);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 8);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 7);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 6);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 5);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 4);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 3);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 2);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 1);
    sphermiteHornerOrder(map, next, sum, degree, even, d, 0);
    return sphermiteFinishOrders(sum, d);
}

// What sampleSh gives, but faster. Give `degree` and `even` as constants. The degree is at most 16; above that, floats
// lose too much in this form.
SphermiteSample sampleShPolynomial(int map, int degree, bool even, vec3 direction) {
    vec3 d = sphermiteUnit(direction);
    // From degree 2 on, the sum itself comes to NaN without a direction.
    bool isValid = degree >= 0 && degree <= 16 && (degree >= 2 || sphermiteIsDirection(d));
    return sphermiteChecked(isValid, sphermiteSumPolynomial(map, degree, even, d));
}

#endif
