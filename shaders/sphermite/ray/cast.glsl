// The first point of a ray inside a radial surface. ray/cast.hpp explains the method.
#ifndef SPHERMITE_RAY_CAST_GLSL
#define SPHERMITE_RAY_CAST_GLSL

#include "../filter/hermite.glsl"
#include "normal.glsl"
#include "ray.glsl"

// You define this: the radius in a unit direction, for instance sampleHermite(surface, grid, direction).
SphermiteSample sphermiteSampleSurface(int surface, vec3 direction);

// How castRadialRay steps. marchSettings fills it in.
struct SphermiteMarch {
    float step;
    float slack;
    float tolerance;
    int maxSteps;
    bool drawsNegative; // As its magnitude.
};

// A hit at origin + t * direction of the ray, with the unit direction from the centre to it and the radius there.
struct SphermiteHit {
    bool found;
    float t;
    vec3 direction;
    SphermiteSample radius;
};

// A miss whose t is NaN, if the arguments were not valid or the surface gave NaN.
SphermiteHit sphermiteCheckedHit(bool hasValidArguments, SphermiteHit hit) {
    bool isValid = hasValidArguments && sphermiteIsNumber(hit.radius.value);
    return SphermiteHit(isValid && hit.found, sphermiteOrNan(isValid, hit.t), hit.direction, hit.radius);
}

// Settings for a function with SH up to `degree` and magnitude up to `radius`.
SphermiteMarch marchSettings(int degree, float radius, bool drawsNegative) {
    float frequency = float(degree + 1);
    float square = frequency * frequency;
    float stride = sphermiteOrNan(degree >= 0, min(2.4 / frequency, 0.6));
    return SphermiteMarch(stride, radius * square * square / 96.0, 5e-4, 24 + 4 * degree, drawsNegative);
}

struct SphermiteArc {
    vec3 closest;
    vec3 forward;
    float distance;
    float closestT;
};

SphermiteArc sphermiteArc(SphermiteRay ray, float nearest) {
    vec3 f = ray.direction;
    float closestT = -dot(ray.origin, f);
    vec3 offset = ray.origin + closestT * f;
    offset -= dot(offset, f) * f;
    float size = length(offset);
    vec3 anySide = abs(f.x) > abs(f.z) ? vec3(-f.y, f.x, 0.0) : vec3(0.0, -f.z, f.y);
    return SphermiteArc(normalize(size > 1e-3 * nearest ? offset : anySide), f, max(size, nearest), closestT);
}

float sphermiteHalfTangent(SphermiteArc arc, float t) {
    float along = t - arc.closestT;
    return along / (arc.distance + sqrt(arc.distance * arc.distance + along * along));
}

// Points of the arc are vec3(tangent of half the angle, height, slope).
vec3 sphermiteProbeArc(int surface, SphermiteArc arc, float halfTangent, inout SphermiteHit hit) {
    float rate = 2.0 / (1.0 + halfTangent * halfTangent);
    float cosine = rate - 1.0;
    float sine = rate * halfTangent;
    hit.direction = cosine * arc.closest + sine * arc.forward;
    hit.radius = sphermiteSampleSurface(surface, hit.direction);
    float turn = dot(hit.radius.gradient, cosine * arc.forward - sine * arc.closest);
    return vec3(halfTangent, hit.radius.value * cosine, (turn * cosine - hit.radius.value * sine) * rate);
}

float sphermiteFindPeak(vec3 a, vec3 b, float side, float level, float slack) {
    float width = side * (b.x - a.x);
    float rise = side * (b.y - a.y);
    float linear = a.z * width;
    float cubic = linear + b.z * width - 2.0 * rise;
    float square = rise - linear - cubic;
    float discriminant = square * square - 3.0 * cubic * linear;
    float root = sqrt(max(discriminant, 0.0));
    float numerator = square > 0.0 ? square + root : linear;
    float denominator = square > 0.0 ? -3.0 * cubic : root - square;
    float x = numerator / denominator;
    float doubt = x * (1.0 - x);
    float top = side * a.y + x * (linear + x * (square + x * cubic)) + slack * doubt * doubt;
    return all(bvec4(discriminant > 0.0, numerator > 0.01 * denominator, numerator < 0.98 * denominator, top >= level)) ? x : 1.0;
}

float sphermiteFindCrossing(vec3 outside, vec3 inside, float level) {
    float width = inside.x - outside.x;
    vec2 low = vec2(0.0, outside.y - level);
    vec2 high = vec2(1.0, inside.y - level);
    for (int halving = 0; halving < 4; ++halving) {
        float x = 0.5 * (low.x + high.x);
        vec2 middle = vec2(x, hermiteCurve(outside.y - level, outside.z * width, inside.y - level, inside.z * width, x).x);
        bvec2 isOutside = bvec2(middle.y * level < 0.0);
        low = mix(low, middle, isOutside);
        high = mix(middle, high, isOutside);
    }
    return outside.x + width * (low.x + (high.x - low.x) * low.y / (low.y - high.y));
}

// Narrows the bracket to `point`, and returns the next position to try.
float sphermiteNewtonStep(inout vec3 outside, inout vec3 inside, vec3 point, float level) {
    float excess = point.y - level;
    bvec3 isOutside = bvec3((excess < 0.0) == (level > 0.0));
    outside = mix(outside, point, isOutside);
    inside = mix(point, inside, isOutside);
    float newton = point.x - excess / point.z;
    return mix(0.5 * (outside.x + inside.x), newton, all(bvec2(newton >= outside.x, newton <= inside.x)));
}

void sphermiteRefineHit(int surface, SphermiteArc arc, vec3 outside, vec3 inside, float tolerance, inout SphermiteHit hit) {
    float level = inside.y < 0.0 ? -arc.distance : arc.distance;
    float halfTangent = sphermiteFindCrossing(outside, inside, level);
    bool done = false;
    // The flag in the condition keeps compilers from unrolling twelve copies of the lookup.
    for (int pass = 0; !done; ++pass) {
        vec3 point = sphermiteProbeArc(surface, arc, halfTangent, hit);
        halfTangent = sphermiteNewtonStep(outside, inside, point, level);
        done = any(bvec2(2.0 * abs(halfTangent - point.x) <= tolerance, pass == 11));
    }
    float rate = 2.0 / (1.0 + halfTangent * halfTangent);
    float radius = rate > 1.02 ? arc.distance / (rate - 1.0) : abs(hit.radius.value);
    hit.t = arc.closestT + radius * rate * halfTangent;
}

// It trusts its arguments, which saves a renderer some registers.
SphermiteHit sphermiteMarchRadially(int surface, SphermiteRay ray, SphermiteMarch march) {
    SphermiteHit hit = SphermiteHit(false, ray.start, ray.direction, SphermiteSample(0.0, vec3(0.0)));
    if (ray.start < ray.end) {
        SphermiteArc arc = sphermiteArc(ray, 1e-5 * (ray.end - ray.start));
        float first = sphermiteHalfTangent(arc, ray.start);
        float last = sphermiteHalfTangent(arc, ray.end);
        float next = first;
        vec3 outside = vec3(first, 0.0, 0.0);
        vec3 point = outside;
        bool done = false;
        // One lookup per turn and no branch, so that neighbouring pixels stay in step whatever they are doing.
        for (int turn = 1; !done; ++turn) {
            point = sphermiteProbeArc(surface, arc, next, hit);
            float width = next - outside.x;
            float angle = 2.0 * width / (1.0 + next * outside.x);
            float slack = march.slack * (angle * angle) * (angle * angle);
            float peak = sphermiteFindPeak(outside, point, 1.0, arc.distance, slack);
            if (march.drawsNegative) {
                peak = min(peak, sphermiteFindPeak(outside, point, -1.0, arc.distance, slack));
            }
            bool probes = all(bvec2(peak < 1.0, angle > march.tolerance));
            bool isInside = (march.drawsNegative ? abs(point.y) : point.y) >= arc.distance;
            hit.found = !probes && isInside;
            bool atEnd = any(bvec2(isInside, next >= last));
            done = any(bvec2(!probes && atEnd, turn >= march.maxSteps));
            float steps = ceil(2.0 * (last - next) / (march.step * (1.0 + next * next)));
            float onward = mix(last, next + (last - next) / steps, steps > 1.0);
            next = mix(onward, outside.x + peak * width, probes);
            outside = mix(point, outside, bvec3(probes || isInside));
        }
        if (hit.found && point.x > first) {
            sphermiteRefineHit(surface, arc, outside, point, march.tolerance, hit);
        }
    }
    return hit;
}

// The first hit on a smooth surface around the origin. Clip `ray` to the surface's bounds first. A ray that starts
// inside hits at once, and one that runs out of steps misses.
SphermiteHit castRadialRay(int surface, SphermiteRay ray, SphermiteMarch march) {
    bool isMarch = march.step > 0.0 && march.maxSteps > 0 && march.slack >= 0.0 && march.tolerance >= 0.0;
    return sphermiteCheckedHit(isMarch && sphermiteIsRay(ray), sphermiteMarchRadially(surface, ray, march));
}

#endif
