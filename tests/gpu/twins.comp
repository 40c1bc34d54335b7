// Runs one group of the library's GLSL functions on each input, for twins_test.cpp.
#version 450
#include "../support/table_fetches.glsl"
layout(local_size_x = 8) in;

const int jobSample = 0, jobParts = 1, jobSh = 2, jobShPolynomial = 3, jobCast = 4;
layout(constant_id = 6) const int job = jobSample;
layout(constant_id = 7) const int degree = 8;
layout(constant_id = 8) const bool flag = false; // Even for SH, and negative lobes for casts.

const int resultsPerInput = 16;
layout(binding = 1, std430) readonly buffer Inputs { vec4 inputs[]; };
layout(binding = 2, std430) writeonly buffer Results { vec4 results[]; };

vec2 sphermiteFetchShPair(int map, int index) {
    return vec2(numbers[2 * index], numbers[2 * index + 1]);
}

float sphermiteFetchShCoefficient(int map, int index) {
    return numbers[index];
}

SphermiteSample sphermiteSampleSurface(int surface, vec3 direction) {
    return sampleHermite(surface, tableGrid(), direction);
}

uint written = 0u;

void emit(vec4 result) {
    results[gl_GlobalInvocationID.x * resultsPerInput + written++] = result;
}

void emit(SphermiteSample result) {
    emit(vec4(result.value, result.gradient));
}

void emitParts(vec3 d, vec3 e, float t) {
    SphermiteCubePoint point = cubeChart(d);
    SphermitePlanePoint position = cubePosition(tableGrid(), point);
    SphermiteCubeGrid coarser = mipGrid(tableGrid(), 1);
    SphermiteRay ray = clipToSlab(clipToSphere(SphermiteRay(0.5 * e, d, -9.0, 9.0), 1.0), e);
    emit(vec4(point.axis, point.sign, point.uv));
    emit(vec4(cubeDirection(int(6.0 * t), e.x, e.y), mipLevel(resolution, t)));
    emit(vec4(cubeGradient(point, e.x, e.y), coarser.resolution));
    emit(vec4(position.layer, position.position, coarser.side));
    emit(cubeSample(tableGrid(), point, e));
    emit(vec4(hermiteCurve(d.x, d.y, e.x, e.y, t), ray.start, ray.end));
    emit(catmullRomWeights(t)[0]);
    emit(catmullRomWeights(t)[1]);
    emit(bSplineWeights(t)[0]);
    emit(bSplineWeights(t)[1]);
    emit(decodeSample(vec2(3.0, -2.0), SphermiteSample(t, e)));
    emit(blendSamples(SphermiteSample(1.0, d), SphermiteSample(2.0, e), t));
    emit(vec4(radialNormal(d, SphermiteSample(t - 0.5, e)), 0.0));
}

void main() {
    vec4 first = inputs[2u * gl_GlobalInvocationID.x];
    vec4 second = inputs[2u * gl_GlobalInvocationID.x + 1u];
    if (job == jobSample) {
        emit(sampleTable(first.xyz));
    } else if (job == jobParts) {
        emitParts(first.xyz, second.xyz, first.w);
    } else if (job == jobSh) {
        emit(sampleSh(0, degree, flag, first.xyz));
    } else if (job == jobShPolynomial) {
        emit(sampleShPolynomial(0, degree, flag, first.xyz));
    } else {
        SphermiteRay ray = clipToSphere(SphermiteRay(8.0 * first.w * second.xyz, first.xyz, -99.0, 99.0), 10.0);
        SphermiteHit hit = castRadialRay(0, ray, marchSettings(degree, 10.0, flag));
        emit(hit.found ? vec4(hit.t, hit.direction) : vec4(0.0));
    }
}
