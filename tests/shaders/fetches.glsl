// Every fetch, as a user would write it for one buffer of floats, and what the cases share. The tests translate this
// file as the library is translated. A `map` is where a table starts: with its width, height, layers and components.
#include "../../shaders/sphermite/sphermite.glsl"

float numberAt(int index);

// NaN outside the table, since the library promises to stay within it.
vec4 texelAt(int map, ivec3 texel) {
    ivec3 size = ivec3(numberAt(map), numberAt(map + 1), numberAt(map + 2));
    ivec3 inside = clamp(texel, ivec3(0), size - 1);
    int components = int(numberAt(map + 3));
    int first = map + 4 + components * ((inside.z * size.y + inside.y) * size.x + inside.x);
    vec4 found = vec4(numberAt(first), numberAt(first + 1), numberAt(first + 2), numberAt(first + 3));
    return inside == texel ? found * vec4(lessThan(ivec4(0, 1, 2, 3), ivec4(components))) : vec4(sphermiteMissing());
}

// A sampler's linear filter, clamped to the edge.
vec4 blendAt(int map, vec2 position, int layer) {
    vec2 last = vec2(numberAt(map), numberAt(map + 1)) - 1.0;
    vec2 inside = clamp(position, vec2(0.0), last), t = fract(inside);
    ivec2 low = ivec2(inside), high = min(low + 1, ivec2(last));
    return mix(mix(texelAt(map, ivec3(low, layer)), texelAt(map, ivec3(high.x, low.y, layer)), t.x),
               mix(texelAt(map, ivec3(low.x, high.y, layer)), texelAt(map, ivec3(high, layer)), t.x), t.y);
}

// The table that is stored after this one.
int nextTable(int map) {
    return map + 4 + int(numberAt(map) * numberAt(map + 1) * numberAt(map + 2) * numberAt(map + 3));
}

vec4 sphermiteFetchTexel(int map, ivec3 texel) {
    return texelAt(map, texel);
}

float sphermiteFetchValue(int map, ivec3 texel) {
    return texelAt(map, texel).x;
}

float sphermiteFetchBilinear(int map, vec2 position, int layer) {
    return blendAt(map, position, layer).x;
}

vec4 sphermiteGatherValues(int map, vec2 position, int layer) {
    ivec3 low = ivec3(floor(position), layer);
    return vec4(texelAt(map, low + ivec3(0, 1, 0)).x, texelAt(map, low + ivec3(1, 1, 0)).x,
                texelAt(map, low + ivec3(1, 0, 0)).x, texelAt(map, low).x);
}

// By the table "Cube map face selection" of Vulkan.
vec4 sphermiteFetchCube(int map, vec3 direction) {
    vec3 size = abs(direction), way = sign(direction);
    int axis = size.z >= max(size.x, size.y) ? 2 : size.y >= size.x ? 1 : 0;
    vec2 st = axis == 0 ? -direction.zy * vec2(way.x, 1.0) : axis == 1 ? direction.xz * vec2(1.0, way.y) : direction.xy * vec2(way.z, -1.0);
    return blendAt(map, 0.5 * (st / size[axis] + 1.0) * numberAt(map) - 0.5, 2 * axis + int(way[axis] < 0.0));
}

vec2 sphermiteFetchShPair(int map, int index) {
    return texelAt(map, ivec3(index, 0, 0)).xy;
}

float sphermiteFetchShCoefficient(int map, int index) {
    return texelAt(map, ivec3(index, 0, 0)).x;
}

// A Hermite cube, which its pyramid follows.
SphermiteSample sphermiteSampleSurface(int surface, vec3 direction) {
    int side = int(numberAt(surface));
    return sampleHermite(surface, SphermiteCubeGrid(side - 1, side, int(numberAt(surface + 2))), direction);
}

vec2 sphermiteFetchBounds(int surface, int index) {
    return texelAt(nextTable(surface), ivec3(index, 0, 0)).xy;
}

// A grid, which its bounds follow.
vec4 sphermiteFetchNode(int id, ivec3 texel) {
    return texelAt(id, texel);
}

vec2 sphermiteFetchCeiling(int id, ivec2 block, int level) {
    int table = nextTable(id);
    for (int finer = 0; finer < level; ++finer) {
        table = nextTable(table);
    }
    return texelAt(table, ivec3(block, 0)).xy;
}

float sphermiteFetchClearance(int id, ivec3 cell) {
    return texelAt(nextTable(id), cell).x;
}

// The first table.
vec2 sphermiteFetchGgxAlbedo(ivec2 texel) {
    return texelAt(0, ivec3(texel, 0)).xy;
}

vec3 sphermiteFetchProbe(int probe, int index) {
    return texelAt(probe, ivec3(index, 0, 0)).xyz;
}

float sphermiteFunction(int map, vec3 direction) {
    return float(map) * direction.x * direction.y + exp(dot(direction, vec3(0.7, -1.1, 0.4)));
}

vec3 badDirection(vec3 direction, float choice) {
    return vec3(direction.xy, sphermiteOrNan(choice < 0.5, choice)) * float(choice >= 0.5);
}

vec4 ofSample(SphermiteSample found) {
    return vec4(found.value, found.gradient);
}

vec4 ofHit(SphermiteHit hit) {
    return hit.found ? vec4(hit.t, hit.direction) : vec4(0.0);
}

vec4 ofGridHit(SphermiteGridHit hit) {
    return hit.found ? vec4(hit.t, hit.atWall, 1.0, 0.0) : vec4(0.0);
}

vec4 ofRay(SphermiteRay ray) {
    return ray.start < ray.end ? vec4(ray.start, ray.end, 0.0, 0.0) : vec4(0.0);
}

// A texel of a table, from a query's numbers.
ivec3 texelOf(int side, int layers, vec3 d, float t) {
    return ivec3(min(ivec2(abs(d.xy) * float(side)), side - 1), int(t * float(layers)));
}
