// One quad per instance, turned and trimmed to the outline of its bounding box and sphere.
#include "view.glsl"
#define BILLBOARD_STORAGE out
#include "billboard.glsl"

// Matches Billboard.
layout(location = 0) in vec4 worldSphere;
layout(location = 1) in vec4 boxRotation;
layout(location = 2) in vec4 boxExtents; // In units of the radius, and the amplitude in w.
layout(location = 3) in vec4 tableRotation;

mat3 rotationInView(vec4 q) {
    mat3 axes = mat3(1.0);
    for (int i = 0; i < 3; ++i) {
        axes[i] = rotateToView(axes[i] + 2.0 * cross(q.xyz, cross(q.xyz, axes[i]) + q.w * axes[i]));
    }
    return axes;
}

// How far the box reaches from the centre along `side` and against it, seen from `range` radii away along `sight`.
vec2 reach(mat3 box, vec3 side, vec3 sight, float range) {
    vec3 across = side * box;
    if (!perspective) {
        return vec2(min(dot(abs(across), vec3(1.0)), 1.0));
    }
    vec3 along = sight * box / range;
    vec2 most = vec2(0.0);
    for (int corner = 0; corner < 8; ++corner) {
        vec3 signs = vec3(corner & 1, (corner >> 1) & 1, corner >> 2) * 2.0 - 1.0;
        most = max(most, vec2(1.0, -1.0) * dot(signs, across) / (1.0 + dot(signs, along)));
    }
    return min(most, range * inversesqrt(range * range - 1.0));
}

#ifdef BILLBOARD_TURNS_TABLE
// You define this. `sight` runs from the eye through the centre.
void turnTable(vec3 sight);
#endif

void main() {
    vec3 center = pointToView(worldSphere.xyz);
    float radius = worldSphere.w;
    mat3 axes = rotationInView(boxRotation);
    sphere = vec4(center, radius);
    slabs = mat3(axes[0] / boxExtents.x, axes[1] / boxExtents.y, axes[2] / boxExtents.z);
    localToView = rotationInView(tableRotation);
#ifdef BILLBOARD_HAS_AMPLITUDE
    amplitude = boxExtents.w;
#endif
#ifdef BILLBOARD_HAS_TILE
    int rows = int(view.tilesPerColumn);
    tile = ivec2(gl_InstanceIndex / rows, gl_InstanceIndex % rows);
#endif
#ifdef BILLBOARD_TURNS_TABLE
    turnTable(perspective && length(center) > 1e-20 ? normalize(center) : vec3(0.0, 0.0, -1.0));
#endif

    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    float range = length(center) / radius;
    // The quad takes the depth of the sphere's nearest point, or of the near plane.
    vec4 front = viewToClip(vec3(0.0, 0.0, min(center.z + 1.01 * radius, -view.depthRange.x)));
    float depth = clamp(front.z / front.w, 0.0, 1.0);
    if (-center.z + radius < view.depthRange.x || -center.z - radius > view.depthRange.y) {
        gl_Position = vec4(2.0, 2.0, 0.5, 1.0);
    } else if (perspective && range < 2.0) {
        // A corner of the box may lie behind the eye.
        gl_Position = vec4(2.0 * corner - 1.0, depth, 1.0);
    } else {
        mat3 box = mat3(axes[0] * boxExtents.x, axes[1] * boxExtents.y, axes[2] * boxExtents.z);
        vec3 sight = perspective ? normalize(center) : vec3(0.0, 0.0, -1.0);
        vec3 first = cross(sight, box[0]);
        vec3 second = cross(sight, box[1]);
        vec3 narrow = normalize(dot(first, first) > dot(second, second) ? first : second);
        vec3 wide = cross(narrow, sight);
        vec2 x = reach(box, wide, sight, range);
        vec2 y = reach(box, narrow, sight, range);
        vec2 offset = mix(-vec2(x.y, y.y), vec2(x.x, y.x), corner) * radius;
        // A little more than the rasteriser's snapping can take away.
        offset += (2.0 * corner - 1.0) * 0.07 * pixelWidth(abs(center.z));
        vec4 clip = viewToClip(center + offset.x * wide + offset.y * narrow);
        gl_Position = vec4(clip.xy, depth * clip.w, clip.w);
    }
}
