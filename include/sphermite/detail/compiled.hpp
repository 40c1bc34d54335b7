// How the heavy functions, those of the bakers and the files, are compiled.
//
// Header-only, each is a template with no parameters, so a file pays only for those that it calls. The CMake
// target sphermite::compiled defines SPHERMITE_COMPILED, which leaves only their declarations, and builds
// them once in a file that also defines SPHERMITE_IMPLEMENTATION.
#pragma once

#include <glm/vec3.hpp>

/// For a helper of a heavy function. An inline function would instantiate all that it calls, used or not.
#define SPHERMITE_LAZY template <int...>
#define SPHERMITE_LAZY_CLASS template <class = void>

/// For a function whose speed does not matter. Compilers inline little into it, and finish sooner.
#if defined(__GNUC__)
#define SPHERMITE_COLD [[gnu::cold]]
#else
#define SPHERMITE_COLD
#endif

#if defined(SPHERMITE_COMPILED)
#define SPHERMITE_HEAVY
#else
#define SPHERMITE_HEAVY SPHERMITE_LAZY
#endif

#if !defined(SPHERMITE_COMPILED) || defined(SPHERMITE_IMPLEMENTATION)
#define SPHERMITE_DEFINE_HEAVY
#endif

#if defined(SPHERMITE_COMPILED)
namespace sphermite::detail {

// GLM_FORCE_DEFAULT_ALIGNED_GENTYPES changes the layout of every struct that holds a vector. Where a program
// and the compiled library disagree about it, the linker misses this function, and its name says what to do.
template <unsigned BytesInVec3>
bool buildSphermiteWithTheSameGlmDefinesAsYourProgram();

template <>
bool buildSphermiteWithTheSameGlmDefinesAsYourProgram<sizeof(glm::vec3)>();

inline const bool agreesAboutGlm = buildSphermiteWithTheSameGlmDefinesAsYourProgram<sizeof(glm::vec3)>();

#if defined(SPHERMITE_IMPLEMENTATION)
template <>
bool buildSphermiteWithTheSameGlmDefinesAsYourProgram<sizeof(glm::vec3)>() {
    return true;
}
#endif

} // namespace sphermite::detail
#endif
