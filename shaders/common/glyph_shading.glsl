// The colour and the light of glyphs, of any kind. `radius` is in units of the billboard's.

// Matches GlyphColor, and the two that follow it in placed_glyphs.hpp. With those, `amplitude` is a place on the scale.
const int colorDirection = 0, colorSign = 1, colorAmplitude = 2, colorSolid = 3, colorByValue = 4, colorBySignedValue = 5;
layout(constant_id = 12) const int colorKind = colorDirection;

const vec3 negativeColor = vec3(0.03, 0.22, 0.9), positiveColor = vec3(0.95, 0.2, 0.03);

vec3 ramp(vec3 low, vec3 middle, vec3 high, float share) {
    return mix(mix(low, middle, clamp(2.0 * share, 0.0, 1.0)), high, clamp(2.0 * share - 1.0, 0.0, 1.0));
}

// Indigo, teal, yellow: lightness rises with the share.
vec3 risingRamp(float share) {
    return ramp(vec3(0.07, 0.02, 0.3), vec3(0.02, 0.4, 0.36), vec3(1.0, 0.82, 0.03), share);
}

vec3 albedo(vec3 worldDirection, float radius) {
    if (colorKind == colorSolid) {
        return view.solidColor;
    } else if (colorKind == colorSign) {
        return radius < 0.0 ? negativeColor : positiveColor;
    } else if (colorKind == colorAmplitude) {
        return risingRamp(abs(radius * amplitude));
    } else if (colorKind >= colorByValue) {
        // A glyph that has no value is dark grey.
        return amplitude < -999.0 ? vec3(0.06) : colorKind == colorByValue ? risingRamp(amplitude) : ramp(negativeColor, vec3(0.7), positiveColor, amplitude);
    }
    // Squared, so that the encoded colour is close to the usual abs(direction).
    return 0.015 + 0.985 * worldDirection * worldDirection;
}

// A key light from the upper left and a fill from the eye. Lobes shade each other near the centre.
vec3 shade(vec3 surfaceColor, vec3 normal, vec3 toEye, float radius) {
    const vec3 key = vec3(-0.4, 0.52, 0.755);
    float diffuse = 0.1 + 0.72 * max(dot(normal, key), 0.0) + 0.33 * max(dot(normal, toEye), 0.0);
    float highlight = max(dot(normal, normalize(key + toEye)), 0.0);
    for (int doubling = 0; doubling < 6; ++doubling) {
        highlight *= highlight;
    }
    return (surfaceColor * diffuse + 0.4 * highlight) * min(0.55 + 1.2 * abs(radius), 1.0);
}
