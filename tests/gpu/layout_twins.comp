// Runs the octahedral, Fibonacci and lat-lon functions on each direction, for layout_twins_test.cpp.
#version 450
#include "../support/table_fetches.glsl"
layout(local_size_x = 8) in;

const int jobCodes = 6, jobPoints = 7;
layout(constant_id = 6) const int job = 0;
layout(constant_id = 7) const bool hemisphere = false;

struct Result {
    vec4 numbers[4];
    uvec4 codes;
};
layout(binding = 1, std430) readonly buffer Inputs { vec4 inputs[]; };
layout(binding = 2, std430) writeonly buffer Results { Result results[]; };

SphermiteSample sampleLayout(vec3 d) {
    SphermiteOctahedralGrid grid = SphermiteOctahedralGrid(resolution, side);
    if (job > jobPoints) {
        return sampleLatLon(0, side - 2 * resolution, resolution, d);
    }
    return job == 0 ? sampleCubicTriangle(0, grid, d)
         : job == 1 ? sampleBarycentric(0, grid, d)
         : job == 2 ? sampleOctahedralBilinear(0, grid, d)
         : job == 3 ? sampleFibonacciGradients(0, resolution, side, d)
         : job == 4 ? sampleFibonacciSmooth(0, resolution, side, d)
                    : sampleFibonacciNearest(0, resolution, side, d);
}

void main() {
    vec3 d = inputs[gl_GlobalInvocationID.x].xyz;
    Result result = Result(vec4[4](vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0)), uvec4(0u));
    if (job == jobCodes) {
        SphermiteOctahedralCode code = SphermiteOctahedralCode(resolution, hemisphere);
        SphermiteOctahedralGrid coarser = octahedralMipGrid(SphermiteOctahedralGrid(40, 41), 1, hemisphere);
        result.codes = uvec4(octahedralQuantize(code, d), octahedralQuantizePrecise(code, d), coarser.resolution, coarser.side);
        result.numbers[0] = vec4(octahedralEncode(d), hemiOctahedralEncode(d));
        result.numbers[1].xyz = hemisphere ? hemiOctahedralDecode(d.xy) : octahedralDecode(d.xy);
        result.numbers[2].xyz = octahedralDequantize(code, result.codes.x);
        result.numbers[3].xyz = cubicTriangle(mat3(d, d.yzx, d.zxy), 0.2, 0.5);
    } else if (job == jobPoints) {
        SphermiteFibonacciSet set = SphermiteFibonacciSet(resolution, hemisphere);
        result.codes.x = fibonacciNearest(set, d);
        result.numbers[0].xyz = fibonacciPoint(set, result.codes.x);
    } else {
        SphermiteSample sampled = sampleLayout(d);
        result.numbers[0] = vec4(sampled.value, sampled.gradient);
    }
    results[gl_GlobalInvocationID.x] = result;
}
