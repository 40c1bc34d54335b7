// windows.h and X11 define ordinary words as macros. Each header hides them with this file, after its includes,
// and ends with restore_macros.inc, so that the user's code sees them as before.
#pragma push_macro("min")
#undef min
#pragma push_macro("max")
#undef max
#pragma push_macro("near")
#undef near
#pragma push_macro("far")
#undef far
#pragma push_macro("small")
#undef small
#pragma push_macro("None")
#undef None
#pragma push_macro("Complex")
#undef Complex
#pragma push_macro("Success")
#undef Success
#pragma push_macro("Status")
#undef Status
#pragma push_macro("Bool")
#undef Bool
