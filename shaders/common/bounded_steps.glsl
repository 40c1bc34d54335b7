// The first hit on a surface whose slope and bend are bounded. Each step is the longest in which no such surface can
// reach the ray. Near a hit that is Newton's step, so a ray that is not grazing takes three or four lookups.
#include "../sphermite/ray/cast_bounded.glsl"

// `limits` bounds the radius' first and second derivatives along any great circle. Clip the ray to the surface first.
SphermiteHit castInSafeSteps(int surface, SphermiteRay given, vec2 limits, int resolution) {
    float closest = -dot(given.origin, given.direction);
    SphermiteRay ray = SphermiteRay(given.origin + closest * given.direction, given.direction, given.start - closest, given.end - closest);
    SphermiteHit hit = SphermiteHit(false, given.start, ray.direction, SphermiteSample(0.0, vec3(0.0)));
    float away = length(ray.origin);
    float cellAngle = 1.0 / float(resolution);
    float t = ray.start;
    vec2 bracket = vec2(ray.start, ray.end);
    bool done = !(ray.start < ray.end);
    for (int turnsLeft = 16 * resolution + 64; !done; --turnsLeft) {
        vec3 point = sphermiteProbeRay(surface, ray, t, hit);
        float gap = -point.y, closing = point.z;
        bool isOutside = gap > 0.0;
        hit.found = hit.found || !isOutside;
        bracket = mix(vec2(bracket.x, t), vec2(t, bracket.y), bvec2(isOutside));

        // How fast the direction turns along the ray, and how fast the gap can close or its closing can grow.
        float size = hit.radius.value + gap;
        float nearest = max(away, max(hit.radius.value, 0.5 * size));
        float turn = away / (nearest * nearest) + 1e-6;
        float fastest = max(limits.x * turn - t / size, 1e-6);
        float bend = turn * (limits.y * turn + 2.0 * limits.x / nearest);
        float safe = max(gap / fastest, 2.0 * gap / (closing + sqrt(max(closing * closing + 2.0 * bend * gap, 0.0)) + 1e-12));
        // Within half a cell a cubic holds no surprise.
        float newton = closing > 0.0 ? gap / closing : 1e9;
        float onward = min(t + max(safe, min(newton, 0.7 * cellAngle / turn)), ray.end);
        float within = t + newton >= bracket.x && t + newton <= bracket.y ? t + newton : 0.5 * (bracket.x + bracket.y);
        float next = hit.found ? within : onward;

        bool settled = abs(hit.found ? next - t : newton) <= 0.01 * cellAngle;
        done = any(bvec3(settled, !hit.found && t >= ray.end, turnsLeft == 0));
        hit.found = hit.found || settled;
        t = next;
    }
    hit.t = closest + t;
    return hit;
}
