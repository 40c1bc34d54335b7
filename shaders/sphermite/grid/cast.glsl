// Rays against height fields and distance fields, in steps that the bounds prove to be empty.
#ifndef SPHERMITE_GRID_CAST_GLSL
#define SPHERMITE_GRID_CAST_GLSL

#include "../ray/ray.glsl"
#include "view.glsl"

// You define this: the pair of a block in a level of the table "ceilings". In C++ it is HeightBounds::levels().
vec2 sphermiteFetchCeiling(int id, ivec2 block, int level);

// You define this: the number of a cell in the table "clearances". In C++ it is DistanceBounds::cells().
float sphermiteFetchClearance(int id, ivec3 cell);

// The levels of the table "ceilings", and the heights between which the ground lies.
struct SphermiteHeightBounds {
    int levels;
    float bottom;
    float top;
};

// A hit at origin + t * direction of the ray.
struct SphermiteGridHit {
    bool found;
    bool atWall; // The ray was in the solid from its start, or from where it entered the box.
    float t;
};

// How far a function surely stays positive, given its value, its slope and a bound on its second derivative.
float safeStep(float gap, float slope, float curvature) {
    float root = sqrt(slope * slope + 2.0 * curvature * gap);
    return slope < 0.0 ? 2.0 * gap / (root - slope) : curvature > 0.0 ? (root + slope) / curvature : 1e30;
}

const int sphermiteMaxGridSteps = 16384;

// A ray from where it enters a box, both in space and in cells.
struct SphermiteGridWalk {
    float entry, span, tolerance;
    vec3 low, spacing, origin, firstPlace, rate, nudge;
    ivec3 lastCell;
};

SphermiteGridWalk sphermiteStartWalk(SphermiteRay ray, vec3 low, vec3 high, ivec3 cells) {
    vec3 spacing = (high - low) / vec3(cells);
    ray = clipToBox(ray, low, high);
    float span = ray.end - ray.start;
    vec3 origin = ray.origin + ray.start * ray.direction;
    // The nudge makes a ray on a cell's wall count as in the cell ahead.
    return SphermiteGridWalk(ray.start, span, max(1e-3 * min(spacing.x, min(spacing.y, spacing.z)), span * exp2(-20.0)), low, spacing, origin,
                             (origin - low) / spacing, ray.direction / spacing, sign(ray.direction) * vec3(cells) * exp2(-21.0), cells - 1);
}

ivec3 sphermiteCellAt(SphermiteGridWalk walk, float t) {
    return clamp(ivec3(walk.firstPlace + t * walk.rate + walk.nudge), ivec3(0), walk.lastCell);
}

// The ray's point, held clear of the cell's walls: at order 0, the slope behind a wall is another.
vec3 sphermitePointIn(SphermiteGridWalk walk, ivec3 cell, float t) {
    vec3 margin = vec3(walk.lastCell + 1) * exp2(-20.0);
    return walk.low + walk.spacing * clamp(walk.firstPlace + t * walk.rate, vec3(cell) + margin, vec3(cell + 1) - margin);
}

// Where the ray leaves the cells from `first` up to `end`, which is always after `t`.
float sphermiteExit(SphermiteGridWalk walk, ivec3 first, ivec3 end, float t) {
    bvec3 moves = notEqual(walk.rate, vec3(0.0));
    vec3 walls = mix(vec3(first), vec3(end), greaterThan(walk.rate, vec3(0.0)));
    vec3 leaves = mix(vec3(1e30), (walls - walk.firstPlace) * (1.0 / mix(vec3(1.0), walk.rate, moves)), moves);
    return max(min(leaves.x, min(leaves.y, leaves.z)), t + walk.span * exp2(-22.0));
}

// Moves `t` toward the surface, and no further than `leaves`. Returns whether it has arrived.
bool sphermiteApproach(SphermiteGridWalk walk, float gap, float slope, float curvature, float leaves, inout float t) {
    float stride = gap > 0.0 ? safeStep(gap, slope, curvature) : 0.0;
    bool arrived = gap <= 0.0 || (slope < 0.0 && stride < walk.tolerance);
    t = arrived ? t + stride : min(t + max(stride, walk.tolerance), leaves);
    return arrived;
}

// The field's value at `point`, and its slope along `direction`.
vec2 sphermiteProbeGrid(int id, SphermiteGrid grid, vec2 point, vec2 direction) {
    SphermiteSample field = sphermiteSampleGrid(id, grid, point);
    return vec2(field.value, dot(field.gradient.xy, direction));
}

vec2 sphermiteProbeGrid(int id, SphermiteGrid grid, vec3 point, vec3 direction) {
    SphermiteSample field = sphermiteSampleGrid(id, grid, point);
    return vec2(field.value, dot(field.gradient, direction));
}

// The first hit on the block under a grid in 2D, with z as the height.
SphermiteGridHit castHeightRay(int id, SphermiteGrid grid, SphermiteHeightBounds bounds, SphermiteRay ray) {
    SphermiteGridWalk walk = sphermiteStartWalk(ray, vec3(grid.low.xy, bounds.bottom), vec3(grid.high.xy, bounds.top), ivec3(grid.cells.xy, 1));
    grid.outside = sphermiteExtend;
    bool areBounds = bounds.levels >= 1 && bounds.levels <= 31 && bounds.bottom <= bounds.top;
    bool isValid = sphermiteIsValidGrid(grid, false) && areBounds && sphermiteIsRay(ray);
    int level = bounds.levels - 1;
    int steps = isValid ? 0 : sphermiteMaxGridSteps;
    float t = 0.0;
    bool found = false;
    while (!found && steps < sphermiteMaxGridSteps && t < walk.span) {
        // Neighbouring pixels run in step, so all find their next cell before any of them samples.
        float leaves = 0.0, curvature = 0.0;
        ivec3 block = ivec3(0);
        bool inCell = false;
        for (; !inCell && steps < sphermiteMaxGridSteps && t < walk.span; ++steps) {
            block = sphermiteCellAt(walk, t) >> level;
            vec2 bound = sphermiteFetchCeiling(id, block.xy, level);
            leaves = sphermiteExit(walk, block << level, (block + 1) << level, t);
            curvature = bound.y * dot(walk.rate.xy, walk.rate.xy);
            bool above = walk.origin.z + t * ray.direction.z > bound.x;
            float lands = !above ? t : ray.direction.z < 0.0 ? (bound.x - walk.origin.z) / ray.direction.z : leaves;
            bool passes = above && lands >= leaves;
            t = min(max(lands, t), leaves);
            inCell = !passes && level == 0;
            level = clamp(level + (passes ? 1 : -1), 0, bounds.levels - 1);
        }
        if (inCell) {
            vec2 point = sphermitePointIn(walk, block, t).xy;
#ifdef SPHERMITE_PROBE_GRID
            // The renderer defines this to let a sampler interpolate. It also gets how far the ray goes on in its cell, and
            // a bound on the second derivative there, with the sign of the side on which the slope must not err.
            vec2 ground = SPHERMITE_PROBE_GRID(id, grid, point, ray.direction.xy, leaves - t, -curvature);
#else
            vec2 ground = sphermiteProbeGrid(id, grid, point, ray.direction.xy);
#endif
            float gap = walk.origin.z + t * ray.direction.z - ground.x;
            found = sphermiteApproach(walk, gap, ray.direction.z - ground.y, curvature, leaves, t);
        }
    }
    return SphermiteGridHit(found, found && t == 0.0, sphermiteOrNan(isValid, walk.entry + t));
}

// The first hit on the solid where a grid in 3D is negative.
SphermiteGridHit castDistanceRay(int id, SphermiteGrid grid, SphermiteRay ray) {
    SphermiteGridWalk walk = sphermiteStartWalk(ray, grid.low, grid.high, grid.cells);
    grid.outside = sphermiteExtend;
    bool isValid = sphermiteIsValidGrid(grid, true) && sphermiteIsRay(ray);
    int steps = isValid ? 0 : sphermiteMaxGridSteps;
    float t = 0.0;
    bool found = false;
    while (!found && steps < sphermiteMaxGridSteps && t < walk.span) {
        float leaves = 0.0, bound = 1.0;
        ivec3 cell = ivec3(0);
        for (; bound > 0.0 && steps < sphermiteMaxGridSteps && t < walk.span; ++steps) {
            cell = sphermiteCellAt(walk, t);
            bound = sphermiteFetchClearance(id, cell);
            int clear = int(max(bound, 1.0));
            leaves = sphermiteExit(walk, cell - (clear - 1), cell + clear, t);
            t = bound > 0.0 ? leaves : t;
        }
        if (!(bound > 0.0)) {
            float curvature = -bound * dot(walk.rate, walk.rate);
            vec3 point = sphermitePointIn(walk, cell, t);
#ifdef SPHERMITE_PROBE_GRID
            vec2 field = SPHERMITE_PROBE_GRID(id, grid, point, ray.direction, leaves - t, curvature);
#else
            vec2 field = sphermiteProbeGrid(id, grid, point, ray.direction);
#endif
            found = sphermiteApproach(walk, field.x, field.y, curvature, leaves, t);
        }
    }
    return SphermiteGridHit(found, found && t == 0.0, sphermiteOrNan(isValid, walk.entry + t));
}

#endif
