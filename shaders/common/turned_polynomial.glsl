// An even SH function of degree 8 as one homogeneous polynomial, in axes whose z runs from the eye through the glyph's
// centre. Every ray lies in a plane through that axis, where the function depends on a single angle.
#extension GL_EXT_control_flow_attributes : require

// The coefficient of x^i y^j z^(8 - i - j) is the number monomialIndex(i, j) of these.
layout(location = 9) flat BILLBOARD_STORAGE vec4 monomials[12];

int monomialIndex(int i, int j) {
    return j * (19 - j) / 2 + i;
}

// Loops must be written out, so that all numbers stay in registers. glslc does that for constant bounds, and only for
// the innermost loop. So EACH repeats the statement of an outer one.
#define UP_TO(name, last) [[unroll]] for (int name = 0; name <= (last); ++name)
#define ONE(name, index, last, statement) if (index <= (last)) { const int name = index; statement; }
#define THREE(name, index, last, statement) \
    ONE(name, index, last, statement) ONE(name, index + 1, last, statement) ONE(name, index + 2, last, statement)
#define EACH(name, last, statement) { THREE(name, 0, last, statement) THREE(name, 3, last, statement) THREE(name, 6, last, statement) }
