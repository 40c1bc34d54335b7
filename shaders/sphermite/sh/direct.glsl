// An SH expansion straight from its coefficients, stable up to degree 128.
#ifndef SPHERMITE_SH_DIRECT_GLSL
#define SPHERMITE_SH_DIRECT_GLSL

#include "polynomial.glsl"

// You define this: the coefficient at l (l + 1) + m, or at l (l + 1) / 2 + m for even degrees only. The basis is MRtrix's.
float sphermiteFetchShCoefficient(int map, int index);

// Value and gradient of SH up to `degree`, which is at most 128. `even` says that only even degrees are stored.
SphermiteSample sampleSh(int map, int degree, bool even, vec3 direction) {
    vec3 d = sphermiteUnit(direction);
    float sectoralSquare = 0.15915494309;
    for (int k = 1; k <= degree; ++k) {
        sectoralSquare *= float(2 * k + 1) / float(2 * k);
    }
    SphermiteOrderSum sum = SphermiteOrderSum(vec2(0.0), vec2(0.0), vec2(0.0));
    for (int m = degree; m >= 0; --m) {
        vec2 polar = vec2(sqrt(m == 0 ? 0.5 * sectoralSquare : sectoralSquare) * ((m & 1) == 0 ? 1.0 : -1.0), 0.0);
        vec2 lower = vec2(0.0);
        float fall = 0.0;
        vec4 order = vec4(0.0);
        for (int l = m; l <= degree; ++l) {
            if (!even || (l & 1) == 0) {
                int middle = even ? l * (l + 1) / 2 : l * (l + 1);
                vec2 weight = vec2(sphermiteFetchShCoefficient(map, middle + m), -sphermiteFetchShCoefficient(map, middle - m));
                weight.y = m == 0 ? 0.0 : weight.y;
                order += vec4(weight * polar.x, weight * polar.y);
            }
            float rise = sqrt(float((l + 1) * (l + 1) - m * m) / float(4 * (l + 1) * (l + 1) - 1));
            vec2 higher = (d.z * polar + vec2(0.0, polar.x) - fall * lower) / rise;
            lower = polar;
            polar = higher;
            fall = rise;
        }
        sphermiteAddOrder(sum, d, order);
        sectoralSquare *= float(2 * m) / float(2 * m + 1);
    }
    return sphermiteChecked(degree >= 0 && degree <= 128 && sphermiteIsDirection(d), sphermiteFinishOrders(sum, d));
}

#endif
