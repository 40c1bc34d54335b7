// What a page of glyphs adds to the view. Matches GlyphConstants.
#define VIEW_OWN_MEMBERS float tilesPerColumn; float supersampling; vec3 solidColor;
#define BILLBOARD_HAS_AMPLITUDE
