// What billboard_vertex.glsl tells a fragment about its instance, in view space.
layout(location = 0) flat BILLBOARD_STORAGE vec4 sphere;      // Centre and radius.
layout(location = 1) flat BILLBOARD_STORAGE mat3 slabs;       // The box, for the sphere scaled to unit radius.
layout(location = 4) flat BILLBOARD_STORAGE mat3 localToView; // The rotation of the instance's table.
#ifdef BILLBOARD_HAS_AMPLITUDE
layout(location = 7) flat BILLBOARD_STORAGE float amplitude;
#endif
#ifdef BILLBOARD_TURNS_TABLE
ivec2 tile; // Only the vertex shader reads the atlas.
#elif defined(BILLBOARD_HAS_TILE)
layout(location = 8) flat BILLBOARD_STORAGE ivec2 tile; // Column and row in the atlas.
#endif
