// The first hit on a surface of any detail, through a RadiusPyramid. ray/cast_bounded.hpp explains the method.
#ifndef SPHERMITE_RAY_CAST_BOUNDED_GLSL
#define SPHERMITE_RAY_CAST_BOUNDED_GLSL

#include "../layout/cube_chart.glsl"
#include "cast.glsl"

// You define this: pair `index` of the table "pyramid". In C++ it is RadiusPyramid::blocks().
vec2 sphermiteFetchBounds(int surface, int index);

// The shape of the table "pyramid", and the greatest radius. In C++ they are RadiusPyramid::shape() and range().y.
struct SphermitePyramid {
    int resolution;
    int faces;
    int blockCells;
    float top;
};

struct SphermiteDescent {
    float t;
    int level;
    int offset;
    float exit;
    float spread;
};

bool sphermiteDescend(int surface, SphermitePyramid pyramid, int lastBlock, SphermiteRay ray, inout SphermiteDescent at) {
    float nudge = 2e-6 * (length(ray.origin) + abs(at.t));
    SphermiteCubePoint point = cubeChart(ray.origin + (at.t + nudge) * ray.direction);
    int side = (lastBlock >> at.level) + 1;
    float width = float(2 * (pyramid.blockCells << at.level)) / float(pyramid.resolution);
    ivec2 block = clamp(ivec2((point.uv + 1.0) / width), 0, side - 1);
    int face = point.axis + (point.sign < 0.0 ? pyramid.faces - 3 : 0);
    vec2 bounds = sphermiteFetchBounds(surface, at.offset + (face * side + block.y) * side + block.x);

    bvec3 isY = bvec3(point.axis == 1), isZ = bvec3(point.axis == 2);
    vec3 o = mix(mix(ray.origin, ray.origin.yzx, isY), ray.origin.zxy, isZ);
    vec3 d = mix(mix(ray.direction, ray.direction.yzx, isY), ray.direction.zxy, isZ);
    bvec2 rises = greaterThan(d.yz * o.x, o.yz * d.x);
    vec2 border = min((vec2(block) + vec2(rises)) * width - 1.0, 1.0);
    vec2 signs = mix(vec2(-point.sign), vec2(point.sign), rises);
    vec2 outward = signs * (d.yz - border * d.x);
    vec2 exits = mix(vec2(ray.end), signs * (border * o.x - o.yz) / outward, greaterThan(outward, vec2(0.0)));
    at.exit = max(min(ray.end, min(exits.x, exits.y)), at.t + nudge);

    SphermiteRay low = clipToSphere(SphermiteRay(ray.origin, ray.direction, at.t, at.exit), max(bounds.y, 0.0) + nudge);
    bool mayHit = low.start < low.end;
    bool isLeaf = at.level == 0;
    int finerSide = (lastBlock >> max(at.level - 1, 0)) + 1;
    int move = mayHit ? -int(!isLeaf) : int(side > 1);
    at.offset += move * pyramid.faces * (mayHit ? finerSide * finerSide : side * side);
    at.level += move;
    at.t = mayHit ? low.start : at.exit;
    at.spread = bounds.y - bounds.x;
    return mayHit && isLeaf;
}

vec3 sphermiteProbeRay(int surface, SphermiteRay ray, float t, inout SphermiteHit hit) {
    vec3 position = ray.origin + t * ray.direction;
    float size = max(length(position), 1e-20);
    hit.direction = position / size;
    hit.radius = sphermiteSampleSurface(surface, hit.direction);
    return vec3(t, hit.radius.value - size, dot(hit.radius.gradient / size - hit.direction, ray.direction));
}

bool sphermiteIsPyramid(SphermitePyramid pyramid) {
    return min(pyramid.resolution, pyramid.blockCells) >= 1 && (pyramid.faces == 3 || pyramid.faces == 6);
}

// It trusts its ray.
SphermiteHit sphermiteMarchInBounds(int surface, SphermitePyramid pyramid, SphermiteRay given) {
    const float justAbove = 1e-20;
    float top = max(pyramid.top, 0.0) * 1.0001;
    float closest = -dot(given.origin, given.direction);
    SphermiteRay ray = clipToSphere(SphermiteRay(given.origin + closest * given.direction, given.direction, given.start - closest, given.end - closest), top);
    SphermiteHit hit = SphermiteHit(false, given.start, ray.direction, SphermiteSample(0.0, vec3(0.0)));
    float cellAngle = 1.0 / float(pyramid.resolution);
    float away = length(ray.origin);
    int lastBlock = (pyramid.resolution - 1) / max(pyramid.blockCells, 1);

    SphermiteDescent at = SphermiteDescent(ray.start, 0, 0, 0.0, 0.0);
    vec3 outside = vec3(0.0);
    vec3 point = vec3(0.0);
    int turnsLeft = sphermiteIsPyramid(pyramid) ? 64 * pyramid.resolution + 256 : 0;
    // Skipping and searching have a loop each, so that neighbouring pixels do the same thing at the same time.
    while (all(bvec3(!hit.found, at.t < ray.end, turnsLeft > 0))) {
        bool searching = false;
        while (all(bvec3(!searching, at.t < ray.end, turnsLeft > 0))) {
            --turnsLeft;
            searching = sphermiteDescend(surface, pyramid, lastBlock, ray, at);
        }
        float next = at.t;
        outside = vec3(next, 0.0, 0.0);
        while (searching) {
            point = sphermiteProbeRay(surface, ray, next, hit);
            float nearest = next < 0.0 ? min(at.exit, 0.0) : next;
            float stride = max(0.7 * cellAngle * (away * away + nearest * nearest) / max(away, justAbove), 1e-5 * top);
            float width = next - outside.x;
            float share = min(width / stride, 1.0);
            float peak = sphermiteFindPeak(outside, point, 1.0, 0.0, at.spread * (share * share) * (share * share));
            bool probes = all(bvec2(peak < 1.0, width > 1e-5 * top));
            hit.found = !probes && point.y >= 0.0;
            --turnsLeft;
            searching = all(bvec3(!hit.found, probes || next < at.exit, turnsLeft > 0));
            at.t = next;
            next = mix(min(next + stride, at.exit), outside.x + peak * width, probes);
            outside = mix(point, outside, bvec3(probes || hit.found));
        }
    }
    float t = point.x;
    if (hit.found && point.x > outside.x) {
        t = sphermiteFindCrossing(outside, point, justAbove);
        bool done = false;
        for (int pass = 0; !done; ++pass) {
            vec3 trial = sphermiteProbeRay(surface, ray, t, hit);
            t = sphermiteNewtonStep(outside, point, trial, justAbove);
            done = any(bvec2(abs(t - trial.x) <= 0.01 * cellAngle * top, pass == 11));
        }
    }
    hit.t = closest + t;
    return hit;
}

// The first hit on a Hermite cube of radii. Negative radii draw nothing. A ray that starts inside hits at once.
SphermiteHit castBoundedRay(int surface, SphermitePyramid pyramid, SphermiteRay given) {
    bool isValid = sphermiteIsPyramid(pyramid) && sphermiteIsFinite(vec3(pyramid.top)) && sphermiteIsRay(given);
    return sphermiteCheckedHit(isValid, sphermiteMarchInBounds(surface, pyramid, given));
}

#endif
