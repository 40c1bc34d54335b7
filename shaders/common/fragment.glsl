// From a pixel to its ray, and from a hit to the attachments.
#include "../sphermite/ray/ray.glsl"
#include "view.glsl"

layout(location = 0) out vec4 fragment;
#if !defined(HITS_AT_ANY_DEPTH) && !defined(FOR_WEBGL)
// No hit lies in front of its quad, so a GPU can skip the quads that are hidden.
layout(depth_greater) out float gl_FragDepth;
#endif

// The pixel's ray in view space, moved and scaled so that the sphere (center, radius) is the unit sphere. It comes
// from gl_FragCoord, because interpolated inputs carry the rasteriser's snapping of the vertices.
SphermiteRay pixelRay(vec4 sphere) {
    vec2 plane = ((gl_FragCoord.xy - view.viewport.xy) / view.viewport.zw * 2.0 - 1.0 - view.lens.zw) / view.lens.xy;
    vec3 direction = perspective ? normalize(vec3(plane, -1.0)) : vec3(0.0, 0.0, -1.0);
    // Starting level with the centre keeps t small however far away the camera is.
    vec3 level = vec3(perspective ? plane * -sphere.z - sphere.xy : plane - sphere.xy, 0.0);
    vec2 range = (view.depthRange + sphere.z) / (-direction.z * sphere.w);
    return SphermiteRay(level / sphere.w, direction, range.x, range.y);
}

// `color` is linear light. The geometry output is the world normal and the distance along -z.
void writeHit(float viewZ, vec3 viewNormal, vec3 color) {
    vec4 clip = viewToClip(vec3(0.0, 0.0, viewZ));
    gl_FragDepth = clamp(clip.z / clip.w, 0.0, 1.0);
    if (outputKind == outputGeometry) {
        fragment = vec4(rotateToWorld(viewNormal), -viewZ);
    } else if (outputKind == outputSrgb) {
        fragment = vec4(mix(12.92 * color, 1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, greaterThan(color, vec3(0.0031308))), 1.0);
    } else {
        fragment = vec4(color, 1.0);
    }
}
