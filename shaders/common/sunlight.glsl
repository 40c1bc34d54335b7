// The light on bodies and grids.

// `light` is the cosine toward the sun, or 0 in shadow.
vec3 shadeInSunlight(vec3 color, vec3 normal, vec3 sight, vec3 sun, float light, bool isSea) {
    float ambient = view.ambientShare;
    color *= ambient * (0.5 + 0.5 * abs(dot(normal, sight))) + (1.0 - ambient) * light;
    if (isSea) {
        color += 0.2 * light * pow(max(dot(normal, normalize(sun - sight)), 1e-6), 90.0);
    }
    return color;
}
