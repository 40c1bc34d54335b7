// Keeps the `polynomialTexels` vec4 of an SH polynomial in registers, which takes constant indices throughout.
vec4 polynomial[81];

vec2 sphermiteFetchShPair(int map, int index) {
    return mix(polynomial[index >> 1].xy, polynomial[index >> 1].zw, bvec2((index & 1) != 0));
}

#define LOAD_ONE(texel, i) if (i < polynomialTexels) { const int index = i; polynomial[index] = texel; }
#define LOAD_3(texel, i) LOAD_ONE(texel, i) LOAD_ONE(texel, i + 1) LOAD_ONE(texel, i + 2)
#define LOAD_9(texel, i) LOAD_3(texel, i) LOAD_3(texel, i + 3) LOAD_3(texel, i + 6)
#define LOAD_27(texel, i) LOAD_9(texel, i) LOAD_9(texel, i + 9) LOAD_9(texel, i + 18)
// `texel` is an expression in `index`.
#define LOAD_POLYNOMIAL(texel) LOAD_27(texel, 0) LOAD_27(texel, 27) LOAD_27(texel, 54)
