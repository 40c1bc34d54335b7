// Splines of degree 3, 5 and 7 on latitude and longitude, by 4, 9 and 16 gathers. layout/lat_lon.hpp explains the table.
// Include this file by its name: WebGL2 has no gather, so sphermite.glsl leaves it out.
#ifndef SPHERMITE_LAYOUT_LAT_LON_GLSL
#define SPHERMITE_LAYOUT_LAT_LON_GLSL

#include "../filter/gather.glsl"
#include "../types.glsl"

// atan(y, x) for two numbers that are not negative. Vulkan allows its own atan an error of 4096 units in the last place.
float sphermiteAcuteAngle(float y, float x) {
    float shorter = min(x, y), longer = max(x, y);
    bool isSteep = shorter > 0.41421356 * longer;
    float t = isSteep ? (shorter - longer) / (shorter + longer) : shorter / max(longer, 1e-30);
    float s = t * t;
    float series = 1.0 - s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s * (1.0 / 9.0 - s * (1.0 / 11.0 - s * (1.0 / 13.0 - s / 15.0))))));
    float angle = (isSteep ? 0.78539816 : 0.0) + t * series;
    return y > x ? 1.57079633 - angle : angle;
}

// The weights of two neighbouring taps at the place t in a cell.
struct SphermiteTapPair {
    vec2 value;
    vec2 slope;
    vec2 rise; // The change of `value` since t = 0, over t.
};

// `low` and `high` hold the coefficients of t^0 to t^3 and of t^4 to t^7, times `divisor`.
SphermiteTapPair sphermiteTapPair(mat4x2 low, mat4x2 high, float divisor, float t) {
    mat4x2 a = low * (1.0 / divisor), b = high * (1.0 / divisor);
    vec2 rise = a[1] + t * (a[2] + t * (a[3] + t * (b[0] + t * (b[1] + t * (b[2] + t * b[3])))));
    vec2 slope = a[1] + t * (2.0 * a[2] + t * (3.0 * a[3] + t * (4.0 * b[0] + t * (5.0 * b[1] + t * (6.0 * b[2] + t * (7.0 * b[3]))))));
    return SphermiteTapPair(a[0] + t * rise, slope, rise);
}

// The taps 2 * pair and 2 * pair + 1 of the B-spline of this degree.
SphermiteTapPair sphermiteSplineTaps(int degree, int pair, float t) {
    if (degree == 3 && pair == 0) {
        return sphermiteTapPair(mat4x2(1, 4, -3, 0, 3, -6, -1, 3), mat4x2(0, 0, 0, 0, 0, 0, 0, 0), 6.0, t);
    } else if (degree == 3) {
        return sphermiteTapPair(mat4x2(1, 0, 3, 0, 3, 0, -3, 1), mat4x2(0, 0, 0, 0, 0, 0, 0, 0), 6.0, t);
    } else if (degree == 5 && pair == 0) {
        return sphermiteTapPair(mat4x2(1, 26, -5, -50, 10, 20, -10, 20), mat4x2(5, -20, -1, 5, 0, 0, 0, 0), 120.0, t);
    } else if (degree == 5 && pair == 1) {
        return sphermiteTapPair(mat4x2(66, 26, 0, 50, -60, 20, 0, -20), mat4x2(30, -20, -10, 10, 0, 0, 0, 0), 120.0, t);
    } else if (degree == 5) {
        return sphermiteTapPair(mat4x2(1, 0, 5, 0, 10, 0, 10, 0), mat4x2(5, 0, -5, 1, 0, 0, 0, 0), 120.0, t);
    } else if (pair == 0) {
        return sphermiteTapPair(mat4x2(1, 120, -7, -392, 21, 504, -35, -280), mat4x2(35, 0, -21, 84, 7, -42, -1, 7), 5040.0, t);
    } else if (pair == 1) {
        return sphermiteTapPair(mat4x2(1191, 2416, -1715, 0, 315, -1680, 665, 0), mat4x2(-315, 560, -105, 0, 105, -140, -21, 35), 5040.0, t);
    } else if (pair == 2) {
        return sphermiteTapPair(mat4x2(1191, 120, 1715, 392, 315, 504, -665, 280), mat4x2(-315, 0, 105, -84, 105, -42, -35, 21), 5040.0, t);
    }
    return sphermiteTapPair(mat4x2(1, 0, 7, 0, 21, 0, 35, 0), mat4x2(35, 0, 21, 0, 7, 0, -7, 1), 5040.0, t);
}

// Adds one gather to the values (xy) and the slopes (zw) of two rows, the one nearer to the top of the texture first.
void sphermiteAddSplineColumns(inout vec4 rows, int map, int degree, int pair, vec2 start, float t) {
    if (2 * pair < degree) {
        vec4 texels = sphermiteGatherValues(map, vec2(start.x + 2.0 * float(pair) + 0.5, start.y), 0);
        SphermiteTapPair across = sphermiteSplineTaps(degree, pair, t);
        rows += vec4(across.value * mat2(texels.wz, texels.xy), across.slope * mat2(texels.wz, texels.xy));
    }
}

// Adds two rows of the block at `corner` to the value and to the slopes along and down the rows.
void sphermiteAddSplineRows(inout vec3 sum, int map, int degree, int pair, vec2 corner, vec2 place, bool isSouth, bool isAtPole) {
    float y = corner.y + (isSouth ? -1.0 : 1.0) * (2.0 * float(pair) + 0.5);
    vec4 rows = vec4(0.0);
    sphermiteAddSplineColumns(rows, map, degree, 0, vec2(corner.x, y), place.x);
    sphermiteAddSplineColumns(rows, map, degree, 1, vec2(corner.x, y), place.x);
    sphermiteAddSplineColumns(rows, map, degree, 2, vec2(corner.x, y), place.x);
    sphermiteAddSplineColumns(rows, map, degree, 3, vec2(corner.x, y), place.x);
    vec2 values = isSouth ? rows.yx : rows.xy, slopes = isSouth ? rows.wz : rows.zw;
    // A pole has one value, so the slope along the rows vanishes there, and `rise` divides it by the distance exactly.
    SphermiteTapPair down = sphermiteSplineTaps(degree, pair, place.y);
    sum += vec3(dot(values, down.value), dot(slopes, isAtPole ? down.rise : down.value), dot(values, down.slope));
}

// `degree` is a constant, 3, 5 or 7, and `rows` is the map's resolution, from 2 on. Its texture is 2 * rows + degree wide
// and rows + degree high. Its texels lack the map's mean, so pass the result through decodeSample.
SphermiteSample sampleLatLon(int map, int degree, int rows, vec3 direction) {
    const float pi = 3.14159265;
    vec3 d = sphermiteUnit(direction);
    float ring = length(d.xy), cellsPerRadian = float(rows) / pi;
    vec2 around = ring > 1e-18 ? d.xy / ring : vec2(1.0, 0.0);
    float azimuth = sphermiteAcuteAngle(abs(around.y), abs(around.x));
    azimuth = around.x < 0.0 ? pi - azimuth : azimuth;
    azimuth = around.y < 0.0 ? 2.0 * pi - azimuth : azimuth;

    // Rows count from the nearer pole, where a float is finest.
    vec2 position = vec2(azimuth, sphermiteAcuteAngle(ring, abs(d.z))) * cellsPerRadian;
    vec2 cell = max(min(floor(position), vec2(2 * rows - 1, rows - 1)), vec2(0.0));
    bool isSouth = d.z < 0.0, isAtPole = cell.y == 0.0;
    vec2 corner = vec2(cell.x, isSouth ? float(rows + degree - 1) - cell.y : cell.y);
    vec3 sum = vec3(0.0);
    sphermiteAddSplineRows(sum, map, degree, 0, corner, position - cell, isSouth, isAtPole);
    sphermiteAddSplineRows(sum, map, degree, 1, corner, position - cell, isSouth, isAtPole);
    if (degree >= 5) {
        sphermiteAddSplineRows(sum, map, degree, 2, corner, position - cell, isSouth, isAtPole);
    }
    if (degree >= 7) {
        sphermiteAddSplineRows(sum, map, degree, 3, corner, position - cell, isSouth, isAtPole);
    }

    float perRing = !isAtPole ? 1.0 / ring : ring > 1e-6 ? position.y / ring : cellsPerRadian;
    vec3 east = vec3(-around.y, around.x, 0.0), fromPole = vec3(abs(d.z) * around, isSouth ? ring : -ring);
    vec3 gradient = cellsPerRadian * (sum.y * perRing * east + sum.z * fromPole);
    bool isValid = (degree == 3 || degree == 5 || degree == 7) && rows >= 2 && sphermiteIsDirection(d);
    return sphermiteChecked(isValid, SphermiteSample(sum.x, gradient));
}

#endif
