// What bodies and grids add to the view. Matches SunlightConstants.
#define VIEW_OWN_MEMBERS vec3 towardSun; float ambientShare;
