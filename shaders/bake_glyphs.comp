// tables = coefficients x matrix, for the matrix of an ShBaker. An invocation computes four numbers of four glyphs,
// so that each load serves 16 products or more.
#version 450
layout(local_size_x = 64) in;

layout(push_constant) uniform Job {
    uint glyphCount;
    uint coefficientQuads; // Per glyph, padded with zeros. The matrix has four times as many rows.
    uint tableQuads;
    uint writesHalves;
} job;

layout(set = 0, binding = 0, std430) readonly buffer Matrix { vec4 matrix[]; };
layout(set = 0, binding = 1, std430) readonly buffer Coefficients { vec4 coefficients[]; };
layout(set = 0, binding = 2, std430) writeonly buffer Tables { uvec2 tables[]; };

// packHalf2x16 truncates on AMD, so round to a half's ten bits of fraction first.
uint packRounded(vec2 numbers) {
    uvec2 bits = floatBitsToUint(numbers);
    return packHalf2x16(uintBitsToFloat((bits + 0xFFFu + ((bits >> 13) & 1u)) & ~0x1FFFu));
}

void main() {
    uint quad = gl_GlobalInvocationID.x;
    if (quad >= job.tableQuads) {
        return;
    }
    uvec4 glyphs = 4u * gl_GlobalInvocationID.y + uvec4(0u, 1u, 2u, 3u);
    uvec4 starts = min(glyphs, job.glyphCount - 1u) * job.coefficientQuads;
    mat4 sums = mat4(0.0);
    for (uint k = 0u; k < job.coefficientQuads; ++k) {
        uvec4 rows = (4u * k + uvec4(0u, 1u, 2u, 3u)) * job.tableQuads + quad;
        sums += mat4(matrix[rows.x], matrix[rows.y], matrix[rows.z], matrix[rows.w]) *
                mat4(coefficients[starts.x + k], coefficients[starts.y + k], coefficients[starts.z + k], coefficients[starts.w + k]);
    }
    for (int i = 0; i < 4; ++i) {
        uint target = glyphs[i] * job.tableQuads + quad;
        if (glyphs[i] < job.glyphCount && job.writesHalves != 0u) {
            tables[target] = uvec2(packRounded(sums[i].xy), packRounded(sums[i].zw));
        } else if (glyphs[i] < job.glyphCount) {
            tables[2u * target] = floatBitsToUint(sums[i].xy);
            tables[2u * target + 1u] = floatBitsToUint(sums[i].zw);
        }
    }
}
