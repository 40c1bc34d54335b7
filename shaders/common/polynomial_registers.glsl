// Keeps the first `polynomialTexels` texels of map 0, an SH polynomial, in registers, which takes constant indices
// throughout. With none kept, each use fetches them.
vec4 polynomial[81];

vec2 sphermiteFetchShPair(int map, int index) {
    vec4 texel = polynomialTexels > 0 ? polynomial[index >> 1] : sphermiteFetchTexel(0, ivec3(index >> 1, 0, 0));
    return mix(texel.xy, texel.zw, bvec2((index & 1) != 0));
}

#define LOAD_ONE(i) if (i < polynomialTexels) { polynomial[i] = sphermiteFetchTexel(0, ivec3(i, 0, 0)); }
#define LOAD_3(i) LOAD_ONE(i) LOAD_ONE(i + 1) LOAD_ONE(i + 2)
#define LOAD_9(i) LOAD_3(i) LOAD_3(i + 3) LOAD_3(i + 6)
#define LOAD_27(i) LOAD_9(i) LOAD_9(i + 9) LOAD_9(i + 18)
#define LOAD_POLYNOMIAL LOAD_27(0) LOAD_27(27) LOAD_27(54)
