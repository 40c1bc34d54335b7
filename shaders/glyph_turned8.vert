// The quad of a glyph, and its function turned to the line of sight.
#version 450
#define BILLBOARD_STORAGE out
#include "common/turned_polynomial.glsl"
#define BILLBOARD_HAS_TILE
#define BILLBOARD_TURNS_TABLE
#include "common/glyph_constants.glsl"
#include "common/billboard_vertex.glsl"

layout(set = 0, binding = 0) uniform sampler2D atlas;

// [j][i] goes with x^i y^j, and with the power of z that makes the degree 8.
float terms[9][9];

vec2 complexProduct(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// The tile holds the numbers of `shPolynomial`: f is the real part of the sum over m of (x + i y)^m times a polynomial in
// w = 2 z^2 - 1, and times z for odd m. With v = x^2 + y^2, the unit sphere has w = z^2 - v and 1 = z^2 + v, which makes
// each term homogeneous.
vec2 storedPair(int index) {
    vec4 texel = texelFetch(atlas, tile * ivec2(13, 1) + ivec2(index / 2, 0), 0);
    return index % 2 == 0 ? texel.xy : texel.zw;
}

// One step of Horner's sum in w. Both arrays go by the power of v, and `filler` becomes (z^2 + v)^k.
void addPowerOfW(inout vec2 row[5], inout float filler[5], int k, vec2 coefficient) {
    UP_TO(down, k - 1) {
        row[k - down] -= row[k - down - 1];
        filler[k - down] += filler[k - down - 1];
    }
    UP_TO(power, k) row[power] += filler[power] * coefficient;
}

// Adds the real part of `weight` times `wave`, which goes by the power of y. Then it multiplies `wave` by v.
void addWave(inout vec2 wave[9], int degree, vec2 weight) {
    UP_TO(j, degree) terms[j][degree - j] += j % 2 == 0 ? weight.x * wave[j].x : -weight.y * wave[j].y;
    UP_TO(down, 6) wave[8 - down] += wave[6 - down];
}

// `wave` is (x + i y)^m, and `phase` the mth power of `turn`. It leaves both ready for the next order.
void addOrder(int m, inout vec2 wave[9], inout vec2 phase, vec2 turn) {
    // The orders are stored from 8 down, each with its highest power of w first.
    int highest = (8 - m) / 2, first = (9 - m) * (9 - m) / 4;
    vec2 row[5] = vec2[5](vec2(0.0), vec2(0.0), vec2(0.0), vec2(0.0), vec2(0.0));
    float filler[5] = float[5](1.0, 0.0, 0.0, 0.0, 0.0);
    EACH(k, highest, addPowerOfW(row, filler, k, complexProduct(storedPair(first + k), phase)))
    vec2 timesV[9] = wave;
    EACH(power, highest, addWave(timesV, m + 2 * power, row[min(power, 4)]))

    UP_TO(down, 7) wave[8 - down] += vec2(-wave[7 - down].y, wave[7 - down].x);
    phase = complexProduct(phase, turn);
}

// `turn` is the cosine and the sine of a turn about z.
void loadTerms(vec2 turn) {
    vec2 wave[9], phase = vec2(1.0, 0.0);
    UP_TO(j, 8) wave[j] = vec2(j == 0 ? 1.0 : 0.0, 0.0);
    UP_TO(j, 8) terms[j] = float[9](0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
    EACH(m, 8, addOrder(m, wave, phase, turn))
}

// Each replaces a variable by itself plus a share of the other, by repeated synthetic division.
void shearX(float share) {
    EACH(j, 7, EACH(pass, 7 - j, UP_TO(down, 7 - j - pass) terms[j][7 - j - down] += share * terms[j][8 - j - down]))
}

void shearZ(float share) {
    EACH(j, 7, EACH(pass, 7 - j, UP_TO(i, 7 - j - pass) terms[j][i + 1] += share * terms[j][i]))
}

void turnTable(vec3 sight) {
    // The function is even, so the axis may point either way.
    vec3 axis = sight * localToView;
    axis = axis.z < 0.0 ? -axis : axis;
    float sine = length(axis.xy);
    vec2 turn = sine > 1e-12 ? axis.xy / sine : vec2(1.0, 0.0);
    localToView *= mat3(vec3(axis.z * turn, -sine), vec3(-turn.y, turn.x, 0.0), axis);

    // A turn about z, and then one about y as three shears.
    loadTerms(turn);
    shearX(sine / (1.0 + axis.z));
    shearZ(-sine);
    shearX(sine / (1.0 + axis.z));
    vec4 packed[12];
    packed[11] = vec4(0.0);
    EACH(j, 8, UP_TO(i, 8 - j) packed[monomialIndex(i, j) / 4][monomialIndex(i, j) % 4] = terms[j][i])
    monomials = packed;
}
